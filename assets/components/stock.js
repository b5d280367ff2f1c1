// The page Your stock: the road from files to the address, the slider of catch, and the ways in from other tabs.
(({ store, base, settings, files }) => {
  const { createElement: h, useState, useEffect, useMemo, useId } = React;
  const { tab: TAB, records: RECORDS, cleared: CLEARED, limit: LIMIT } = settings.stock;

  const When = ({ name, children }) => (store.useStore(({ query }) => name in query) ? children : null);

  // Hidden, and not unmounted, so that its results are there to come back to.
  const Unless = ({ name, children }) => h("div", { hidden: store.useStore(({ query }) => name in query) }, children);

  // A link's records must win over files that were left in this browser tab, so note which ones the files gave.
  const GIVEN = `${base}${TAB} given`;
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
    const records = state.model === TAB && state.query[RECORDS];
    if (records && files.of(state).length && !given().includes(records)) files.keep([]);
  }
  addEventListener("popstate", preferLink);
  addEventListener("fishery-opened", preferLink);
  addEventListener("fishery-files", () => store.now().model === TAB && note([]));
  preferLink();

  // A panel that comes back into the page shows its old content first, whose order must not be obeyed again.
  let adopted = null;
  function Adopt({ serial, order, forget }) {
    useEffect(() => {
      if (serial === adopted) return;
      adopted = serial;
      if (forget) {
        files.keep([]);
        store.go(order);
        preferLink();
      } else {
        if (order.set[RECORDS]) note([...given(), order.set[RECORDS]]);
        store.set(order.set);
      }
    }, [serial]);
    return null;
  }

  function assess(list, set = {}) {
    store.go({ model: TAB, clear: CLEARED, set });
    files.keep(list);
  }

  // Takes this tab's files along, with the corrections that were made to their reading.
  function ToYourStock({ label, corrections }) {
    function onClick() {
      const state = store.now();
      const set = fishery.only(state.query, (key) => key.startsWith(corrections));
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

  // Every catch's fan has come with the advice, so the slider asks the server for nothing.
  function Outlook({ name, label, usual, options, chart }) {
    const id = useId();
    const chosen = fishery.fields.useKey(name);
    const placeOf = (wanted) => options.findIndex(({ value }) => value === wanted);
    const place = placeOf(chosen) < 0 ? placeOf(usual) : placeOf(chosen);
    const option = options[place];
    const figure = useMemo(() => ({ ...chart.figure, data: [...chart.figure.data, ...option.traces] }), [option]);
    function onChange({ target }) {
      const { value } = options[target.value];
      store.set({ [name]: value === usual ? null : value });
    }
    const range = { id, type: "range", min: 0, step: 1, max: options.length - 1, value: place, onChange };
    return h(
      "div",
      { className: "outlook" },
      h(fishery.Chart, { ...chart, figure, eager: true }),
      h(
        "div",
        { className: "trying", "data-key": name },
        h("label", { htmlFor: id }, label),
        h("p", null, h("b", null, option.catch), h("small", null, option.remark)),
        h("input", { ...range, "aria-valuetext": option.catch }),
        h("output", { htmlFor: id }, h("b", null, option.chance), " ", h("span", null, option.told)),
      ),
    );
  }

  // A page on plain HTTP has no clipboard, so the link is then shown, selected.
  function CopyLink({ label, done }) {
    const link = store.useStore((state) => location.origin + store.link(state));
    const [last, setLast] = useState({});
    async function onClick() {
      try {
        await navigator.clipboard.writeText(link);
        setLast({ link, copied: true });
      } catch {
        setLast({ link, copied: false });
      }
    }
    if (last.link === link && !last.copied) {
      const onFocus = ({ target }) => target.select();
      return h("input", { type: "text", readOnly: true, autoFocus: true, value: link, "aria-label": label, onFocus });
    }
    return h("button", { type: "button", className: "plain", onClick }, last.link === link ? done : label);
  }

  function Download({ label, name, data }) {
    const onClick = () => fishery.save(name, new Blob([fishery.bytesOf(data)]));
    return h("button", { type: "button", className: "plain", onClick }, label);
  }

  Object.assign(fishery, { When, Unless, Adopt, ToYourStock, Outlook, CopyLink, Download });
})(fishery);
