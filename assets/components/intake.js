// The road from the user's files to the address of Your stock, and the ways in from other tabs.
(({ store, base, settings, files, only }) => {
  const { createElement: h, useEffect } = React;
  const { tab: TAB, records: RECORDS, cleared: CLEARED, part: PART, limit: LIMIT } = settings.stock;
  const fresh = (list) => list.map((file) => ({ ...file, fresh: true }));

  // A link's records must win over files that were left in this browser tab, so note which ones the files gave.
  const GIVEN = `${base}${TAB} given`;
  function printOf(query) {
    const text = Object.values(only(query, (key) => key.startsWith(RECORDS)))
      .sort()
      .join();
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
    return hash;
  }
  function given() {
    try {
      return JSON.parse(sessionStorage.getItem(GIVEN)) ?? [];
    } catch {
      return [];
    }
  }
  function note(list) {
    try {
      sessionStorage.setItem(GIVEN, JSON.stringify(list.slice(-30)));
    } catch {} // storage is off or full: going back then lets the files go, and keeps their records
  }
  function preferLink() {
    const state = store.now();
    const print = state.model === TAB && printOf(state.query);
    if (print && files.of(state).length && !given().includes(print)) files.keep([]);
  }
  addEventListener("popstate", () => {
    store.update({ notice: null });
    preferLink();
  });
  addEventListener("fishery-opened", preferLink);
  addEventListener("fishery-files", () => store.now().model === TAB && note([]));
  addEventListener("click", ({ target }) => {
    if (!target.closest?.("[data-forget]")) return;
    store.update({ notice: null });
    files.keep([]);
  });
  preferLink();

  // When the last file that the records came from is removed, they go with it. Back brings them again.
  function offerFiles(list) {
    const gave = files.of(store.now()).some((file) => !file.fresh);
    store.update({ notice: null });
    if (!list.length && gave) store.go({ clear: CLEARED });
    else store.set({ [PART]: "records" });
    files.keep(list);
  }

  // Obeys the server's reading of the files, once: a panel that comes back into the page shows its old content first.
  // The `order` is a `step` that Back undoes. Files are dropped and added by name, and no longer fresh once `settled`.
  // Fresh files that `failed` stay to be corrected, until the next ones take their place.
  let adopted = null;
  function Adopt({ serial, order, step, settled, failed, drop = [], add = [], notice }) {
    useEffect(() => {
      if (serial === adopted) return;
      adopted = serial;
      const kept = files.of(store.now()).filter(({ name }) => !drop.includes(name.slice(0, 100)));
      const marked = (file) => ({ ...file, fresh: file.fresh && !settled, failed: Boolean(failed && file.fresh) });
      const list = [...kept.map(marked), ...add];
      const again = Boolean(step || drop.length);
      if (again || settled || failed) files.keep(list, !again);
      if (notice) store.update({ notice });
      if (step) store.go(order);
      else if (order) store.set(order.set);
      if (settled && !step) note([...given(), printOf(store.now().query)]);
    }, [serial]);
    return null;
  }

  function Notice({ close }) {
    const notice = store.useStore((state) => state.notice);
    if (!notice) return null;
    const { tone, text, undo } = notice;
    const button = (label, set) => {
      function onClick() {
        store.update({ notice: null });
        if (set) store.go({ set });
      }
      return h("button", { type: "button", className: "plain", onClick }, label);
    };
    const buttons = h("div", { className: "tools" }, undo && button(undo.label, undo.set), button(close));
    return h("div", { className: `notice leading ${tone}`, role: "alert" }, h("p", null, text), buttons);
  }

  // The stock that was open there stays, until the server finds that these files are another's.
  function assess(list, set = {}) {
    store.go({ model: TAB, set: { ...set, [PART]: "records" } });
    const kept = files
      .of(store.now())
      .filter(({ name, example, failed }) => !example && !failed && !list.some((one) => one.name === name));
    offerFiles([...kept, ...fresh(list)]);
  }

  // Takes this tab's files along, with the corrections that were made to their reading.
  function ToYourStock({ label, corrections }) {
    function onClick() {
      const state = store.now();
      const set = only(state.query, (key) => key.startsWith(corrections));
      assess(files.of(state), set);
    }
    return h("button", { type: "button", className: "primary", onClick }, label);
  }

  // Files that are dropped anywhere but on a box for them.
  const isLoose = ({ dataTransfer, target }) =>
    dataTransfer?.types.includes("Files") && !target.matches?.("input[type=file]");
  addEventListener("dragover", (event) => isLoose(event) && event.preventDefault());
  addEventListener("drop", async (event) => {
    if (!isLoose(event)) return;
    event.preventDefault();
    const box = store.now().model === TAB && document.querySelector(".drop input");
    if (box) {
      box.files = event.dataTransfer.files; // they join those that are here already
      return box.dispatchEvent(new Event("change", { bubbles: true }));
    }
    // One byte past the limit is enough for the server to refuse the files by.
    let room = LIMIT + 1;
    const packing = [...event.dataTransfer.files].map((blob) => {
      const kept = blob.slice(0, room);
      room -= kept.size;
      return files.packed(kept, blob.name);
    });
    const list = await Promise.all(packing);
    if (list.length) assess(list);
  });

  Object.assign(fishery, { Adopt, Notice, ToYourStock, offerFiles });
})(fishery);
