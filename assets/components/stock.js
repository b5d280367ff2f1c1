// The page Your stock: its stages and views, the slider of catch, and the button that saves a download.
(({ store, settings }) => {
  const { createElement: h, useMemo, useId } = React;
  const { records: RECORDS, refused: REFUSED, chosen: CHOSEN, part: PART, role: ROLE } = settings.stock;

  const When = ({ name, children }) => (store.useStore(({ query }) => name in query) ? children : null);

  const stocksIn = (query) =>
    Object.keys(query)
      .filter((key) => key.startsWith(`${RECORDS}@`) || key.startsWith(`${REFUSED}@`))
      .map((key) => key.slice(key.indexOf("@") + 1));

  function stageOf({ query }) {
    const own = `@${query[CHOSEN]}`;
    if (RECORDS in query || RECORDS + own in query || REFUSED + own in query) return "one";
    return stocksIn(query).length ? "several" : "empty";
  }

  const PARTS = ["advice", "records", "plan", "evidence"];
  const partOf = (state) => {
    if (stageOf(state) !== "one") return "records";
    return PARTS.includes(state.query[PART]) ? state.query[PART] : PARTS[0];
  };

  const isOfOpenStock = (key, { query }) =>
    !key.includes("@") || key.startsWith(ROLE) || key.slice(key.indexOf("@") + 1) === query[CHOSEN];

  // What is kept is hidden, and not unmounted, so that its work goes on and its results are there to come back to.
  const shown = (open, keep, children) => (keep ? h("div", { hidden: !open }, children) : open ? children : null);
  const Stage = ({ stages, keep, children }) => shown(stages.includes(store.useStore(stageOf)), keep, children);
  const Part = ({ name, keep, children }) => shown(store.useStore(partOf) === name, keep, children);

  // Its children, while the open stock's list `name` holds the `word`.
  function Following({ name, word, children }) {
    const list = store.useStore(({ query }) => query[query[CHOSEN] ? `${name}@${query[CHOSEN]}` : name]);
    return list?.split(";").includes(word) ? children : null;
  }

  function Parts({ label, parts }) {
    const open = store.useStore(partOf);
    const button = ([name, text]) => {
      const order = JSON.stringify({ set: { [PART]: name } });
      return h("button", { key: name, type: "button", "data-go": order, "aria-current": name === open }, text);
    };
    return h("nav", { className: "views", "aria-label": label }, parts.map(button));
  }

  // The way among the stocks of one file.
  function Stocks({ words, every }) {
    const names = JSON.parse(store.useStore(({ query }) => JSON.stringify(stocksIn(query))));
    const stage = store.useStore(stageOf);
    const started = store.useStore(({ query }) => every in query);
    const count = (word) => words[word].replace("{count}", names.length.toLocaleString("en"));
    const button = (className, set, text) =>
      h("button", { type: "button", className, "data-go": JSON.stringify({ set }) }, text);
    if (!names.length) return null;
    if (stage === "one") return button("plain", { [CHOSEN]: null }, words.back);
    const onChange = ({ target }) => store.go({ set: { [CHOSEN]: target.value, [PART]: null } });
    const options = names.map((name) => h("option", { key: name, value: name }, name));
    return h(
      "div",
      { className: "tools" },
      h("p", { className: "found" }, count("count")),
      !started && button("primary", { [every]: "1" }, count("all")),
      h(
        "select",
        { "aria-label": words.choose, value: "", onChange },
        h("option", { value: "" }, words.choose),
        options,
      ),
    );
  }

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

  function Download({ label, name, data }) {
    const onClick = () => fishery.save(name, new Blob([fishery.bytesOf(data)]));
    return h("button", { type: "button", className: "plain", onClick }, label);
  }

  Object.assign(fishery, { When, Stage, Part, Parts, Following, Stocks, Outlook, Download, isOfOpenStock });
})(fishery);
