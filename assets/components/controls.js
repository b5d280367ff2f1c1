// Controls that read and write one key of the address.
(({ store, say, only, isOption }) => {
  const { createElement: h, useState, useRef, useId, useEffect } = React;
  const TYPING_PAUSE = 500;

  const useKey = (name) => store.useStore((state) => state.query[name]);
  const problemOf = (state, name) =>
    Object.values(state.panels)
      .flatMap((panel) => panel?.problems ?? [])
      .find(({ key }) => key === name)?.text;
  const useProblem = (name) => store.useStore((state) => problemOf(state, name));
  const complaint = (id, text) => text && h("p", { id, className: "complaint", role: "alert" }, text);

  // A text box that keeps what is typed, and commits it on a pause, on Enter and on leaving.
  function Box({ value, commit, ...props }) {
    const [draft, setDraft] = useState(null);
    const timer = useRef(null);
    function send(text) {
      clearTimeout(timer.current);
      timer.current = null;
      commit(text);
    }
    function finish() {
      if (timer.current) send(draft);
      setDraft(null);
    }
    useEffect(() => () => clearTimeout(timer.current), []);
    return h("input", {
      type: "text",
      autoComplete: "off",
      spellCheck: false,
      value: draft ?? value,
      onChange({ target: { value: text } }) {
        setDraft(text);
        clearTimeout(timer.current);
        timer.current = setTimeout(() => send(text), TYPING_PAUSE);
      },
      onBlur: finish,
      onKeyDown: ({ key }) => key === "Enter" && finish(),
      ...props,
    });
  }

  // A section of sliders, which opens by itself when one of them needs attention.
  function Group({ title, names, open, children }) {
    const changed = store.useStore((state) => names.filter((name) => name in state.query).length);
    const faulty = store.useStore((state) => names.some((name) => problemOf(state, name)));
    const element = useRef();
    useEffect(() => {
      if (faulty) element.current.open = true;
    }, [faulty]);
    const count = changed > 0 && h("span", { className: "count" }, say("changed", { count: changed }));
    return h("details", { className: "group", open, ref: element }, h("summary", null, title, count), children);
  }

  // The column of controls. On a phone it is a drawer at the foot of the screen, so that a chart stays in view.
  function Drawer({ label, children }) {
    const [open, setOpen] = useState(true);
    const handle = h(
      "button",
      { type: "button", className: "handle", "aria-expanded": open, onClick: () => setOpen(!open) },
      label,
    );
    return h(
      "aside",
      { className: "drawer", "aria-label": label },
      handle,
      h("div", { className: "controls" }, children),
    );
  }

  function Select({ label, options, ...props }) {
    const id = useId();
    const items = options.map(([value, text]) => h("option", { key: value, value }, text));
    return h("div", { className: "field" }, h("label", { htmlFor: id }, label), h("select", { id, ...props }, items));
  }

  function Choice({ name, label, options, fallback, clears = [] }) {
    const chosen = useKey(name);
    const cleared = Object.fromEntries(clears.map((key) => [key, null]));
    const onChange = ({ target }) => store.set({ ...cleared, [name]: target.value === fallback ? null : target.value });
    return h(Select, { label, options, value: options.some(([key]) => key === chosen) ? chosen : fallback, onChange });
  }

  function Presets({ name, label, options, other, assessed }) {
    const isAssessed = useKey("assessed") !== undefined;
    const spelt = (query) =>
      JSON.stringify(
        Object.entries(only(query, (key) => !isOption(key) && key !== "name" && key !== fishery.MODEL)).sort(),
      );
    const chosen = store.useStore((state) => options.findIndex(([, query]) => spelt(query) === spelt(state.query)));
    const items = [
      ...options.map(([text], i) => [i, text]),
      ...(chosen < 0 ? [[-1, isAssessed ? assessed : other]] : []),
    ];
    const onChange = ({ target }) =>
      store.go({ set: { ...options[target.value][1], [name]: +target.value ? target.value : null }, fresh: true });
    return h(Select, { label, options: items, value: chosen, onChange });
  }

  function Switch({ name, label }) {
    const onChange = ({ target }) => store.set({ [name]: target.checked ? "1" : null });
    const box = h("input", { type: "checkbox", checked: useKey(name) === "1", onChange });
    return h("label", { className: "switch" }, box, label);
  }

  function Entry({ name, label, placeholder, long, spoken, submits }) {
    const id = useId();
    const problem = useProblem(name);
    const onKeyUp = ({ key, currentTarget }) => submits && key === "Enter" && currentTarget.nextElementSibling.click();
    const commit = (text) => store.set({ [name]: text === "" ? null : text });
    const state = { "aria-invalid": Boolean(problem), "aria-describedby": problem && `${id}problem` };
    return h(
      "div",
      { className: long ? "field long" : "field", "data-key": name, onKeyUp },
      h("label", { htmlFor: id }, label),
      h(Box, { id, value: useKey(name) ?? "", placeholder, commit, "aria-label": spoken, ...state }),
      complaint(`${id}problem`, problem),
    );
  }

  fishery.fields = { Box, useKey, useProblem, complaint };
  Object.assign(fishery, { Group, Drawer, Choice, Presets, Switch, Entry });
})(fishery);
