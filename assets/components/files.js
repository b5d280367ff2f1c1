// The user's data files. They stay in this browser tab, and travel with each request that needs them.
(({ store, base, only }) => {
  const { createElement: h, useState, useId } = React;
  const NONE = [];
  const storageKey = (model) => `${base}${model} files`;

  function filesOf({ model, files }) {
    try {
      return (files[model] ??= JSON.parse(sessionStorage.getItem(storageKey(model))) ?? NONE);
    } catch {
      return NONE;
    }
  }

  // If they are the `same` files, with other marks, nothing is read again.
  function keep(list, same) {
    const { model, files, edition } = store.now();
    store.update({ files: { ...files, [model]: list }, edition: edition + !same });
    try {
      sessionStorage.removeItem(storageKey(model));
      sessionStorage.setItem(storageKey(model), JSON.stringify(list));
    } catch {} // too large to store: they then last until the page is reloaded
    if (!same) dispatchEvent(new Event("fishery-files"));
  }

  const packed = (blob, name) =>
    new Promise((resolve) => {
      const reader = new FileReader();
      reader.onloadend = () => resolve({ name, data: reader.result?.split(";base64,")[1] ?? "" });
      reader.readAsDataURL(blob);
    });

  function Files({ words, limit, clears, renews }) {
    const id = useId();
    const files = store.useStore(filesOf);
    const [problem, setProblem] = useState(null);
    const [joined, setJoined] = useState(null); // the files last added, where others were here already
    function change(list) {
      setJoined(null);
      if (renews) return fishery.offerFiles(list);
      const stale = Object.keys(only(store.now().query, (key) => key.startsWith(clears)));
      store.set(Object.fromEntries(stale.map((key) => [key, null]))); // corrections belong to the old files
      keep(list);
    }
    async function add(blobs) {
      const kept = files.filter(({ name, example, failed }) => !example && !failed && !blobs.some((blob) => blob.name === name));
      const size = blobs.reduce((sum, blob) => sum + blob.size, kept.reduce((sum, { data }) => sum + 0.75 * data.length, 0));
      setProblem(size > limit ? words.large : null);
      if (size > limit || !blobs.length) return;
      const added = await Promise.all(blobs.map((blob) => packed(blob, blob.name)));
      change([...kept, ...added.map((file) => ({ ...file, fresh: true }))]);
      if (kept.length && !renews) setJoined(added);
    }
    const onChoose = ({ target }) => add([...target.files]).then(() => (target.value = ""));
    function onType({ target: { value } }) {
      if (value.trim()) add([new File([value], words.pasted)]);
      else change(files.filter(({ name }) => name !== words.pasted));
    }
    const chip = (file) => {
      const remove = { "aria-label": words.remove.replace("{name}", () => file.name), onClick: () => change(files.filter((one) => one !== file)) };
      return h("span", { key: file.name, className: "badge" }, file.name, h("button", { className: "quiet", ...remove }, "✕"));
    };
    return h(
      "div",
      { className: "files" },
      h("label", { className: "drop" }, words.choose, h("input", { type: "file", multiple: true, onChange: onChoose })),
      h("textarea", { id, rows: 2, placeholder: words.paste, "aria-label": words.paste, spellCheck: false, onChange: onType }),
      problem && h("p", { className: "complaint", role: "alert" }, problem),
      files.length > 0 && h("div", { className: "tools" }, files.map(chip)),
      joined && files.length > joined.length && h("p", { className: "notice warn" }, words.joined, " ", h("button", { className: "plain", onClick: () => change(joined) }, words.alone)),
    );
  }

  const WithFiles = ({ children }) => (store.useStore(filesOf).length ? children : null);

  Object.assign(fishery, { Files, WithFiles, files: { of: filesOf, keep, packed } });
})(fishery);
