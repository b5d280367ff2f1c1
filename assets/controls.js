// Controls that read and write one key of the address.
// Dash's own slider has no accessible name and no log scale, and snaps typed values to its step.
(({ store, say, only, isOption }) => {
  const { createElement: h, useState, useRef, useId, useEffect } = React;
  const NOTCHES = 200;
  const TYPING_PAUSE = 500;

  const useKey = (name) => store.useStore((state) => state.query[name]);
  const problemOf = (state, name) =>
    Object.values(state.panels).flatMap((panel) => panel?.problems ?? []).find(({ key }) => key === name)?.text;
  const useProblem = (name) => store.useStore((state) => problemOf(state, name));
  const complaint = (id, text) => text && h("p", { id, className: "complaint", role: "alert" }, text);
  const plain = (value) => (value && value < 1e-4 ? value.toExponential() : String(value));

  // A text box that keeps what is typed, and commits it on a pause, on Enter and on leaving.
  function Box({ value, commit, ...props }) {
    const [draft, setDraft] = useState(null);
    const timer = useRef(null);
    const send = (text) => (clearTimeout(timer.current), (timer.current = null), commit(text));
    const finish = () => (timer.current && send(draft), setDraft(null));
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

  // The range input's attributes, and the way between its positions and values.
  function track({ low, high, logFrom }) {
    if (!logFrom) {
      const power = 10 ** Math.floor(Math.log10((high - low) / NOTCHES));
      const step = +(power * [5, 2, 1].find((n) => n * power <= (1.001 * (high - low)) / NOTCHES)).toPrecision(1);
      return { range: { min: low, max: high, step }, place: (value) => value, value: (place) => place };
    }
    const decades = Math.log10(high / logFrom);
    return {
      range: { min: low < logFrom ? -1 : 0, max: NOTCHES, step: 1 },
      place: (value) => (value < logFrom ? -1 : Math.round((NOTCHES * Math.log10(value / logFrom)) / decades)),
      value: (place) => (place < 0 ? low : +(logFrom * 10 ** ((decades * place) / NOTCHES)).toPrecision(3)),
    };
  }

  function Slider({ name, label, symbol, unit, help, fallback, scale }) {
    const id = useId();
    const text = useKey(name);
    const problem = useProblem(name);
    const share = (level) => Math.min(1, Math.max(0, (place(level) - range.min) / (range.max - range.min)));
    const typed = parseFloat((text ?? "").replace(",", "."));
    const current = Number.isFinite(typed) ? typed : fallback;
    // A value past the end of the slider stretches it, so that a drag starts from there.
    const high = useRef(scale.high);
    if (text === undefined) high.current = scale.high;
    if (current > high.current && current < 1e15 && !scale.closed) high.current = 2 * current;
    const { range, place, value } = track({ ...scale, high: high.current });
    const commit = (next) => store.set({ [name]: next.trim() && +next === fallback ? null : next });
    const title = symbol ? `${label} ${symbol}` : label;
    const resetting = say("reset", { name: title, value: plain(fallback) });
    const reset = () => (store.set({ [name]: null }), document.getElementById(id).focus());
    return h(
      "div",
      { className: text === undefined ? "slider" : "slider changed", "data-key": name },
      h("label", { htmlFor: id }, label, " ", symbol && h("i", null, symbol)),
      text !== undefined &&
        h("button", { className: "undo", title: resetting, "aria-label": resetting, onClick: reset }, "↺"),
      h(Box, {
        value: text ?? plain(fallback),
        commit,
        inputMode: "decimal",
        "aria-label": say("exact", { name: title }),
        "aria-invalid": Boolean(problem),
        "aria-describedby": id + (problem ? "problem" : "help"),
      }),
      h(fishery.Shading, { name, share }),
      h("input", {
        id,
        type: "range",
        ...range,
        value: place(current),
        "aria-valuetext": `${current} ${unit}`,
        "aria-describedby": id + "help",
        onChange: ({ target }) => commit(plain(value(+target.value))),
      }),
      h("span", { className: "unit" }, unit),
      complaint(id + "problem", problem),
      h("p", { id: id + "help", className: "help" }, help),
    );
  }

  // A section of sliders, which opens by itself when one of them needs attention.
  function Group({ title, names, open, children }) {
    const changed = store.useStore((state) => names.filter((name) => name in state.query).length);
    const faulty = store.useStore((state) => names.some((name) => problemOf(state, name)));
    const element = useRef();
    useEffect(() => void (faulty && (element.current.open = true)), [faulty]);
    const count = changed > 0 && h("span", { className: "count" }, say("changed", { count: changed }));
    return h("details", { className: "group", open, ref: element }, h("summary", null, title, count), children);
  }

  // The column of controls. On a phone it is a drawer at the foot of the screen, so that a chart stays in view.
  function Drawer({ label, children }) {
    const [open, setOpen] = useState(false);
    function toggle() {
      if (!open && !document.querySelector(".lesson")) document.querySelector(".view")?.scrollIntoView();
      setOpen(!open);
    }
    const handle = h("button", { className: "handle", "aria-expanded": open, onClick: toggle }, label);
    return h("aside", { className: "drawer", "aria-label": label }, handle, h("div", { className: "controls" }, children));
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

  function Presets({ label, options, other }) {
    const spelt = (query) => JSON.stringify(Object.entries(only(query, (key) => !isOption(key) && key !== "name")).sort());
    const chosen = store.useStore((state) => options.findIndex(([, query]) => spelt(query) === spelt(state.query)));
    const items = [...options.map(([text], i) => [i, text]), ...(chosen < 0 ? [[-1, other]] : [])];
    const onChange = ({ target }) => store.go({ set: options[target.value][1], fresh: true });
    return h(Select, { label, options: items, value: chosen, onChange });
  }

  function Switch({ name, label }) {
    const onChange = ({ target }) => store.set({ [name]: target.checked ? "1" : null });
    const box = h("input", { type: "checkbox", checked: useKey(name) === "1", onChange });
    return h("label", { className: "switch" }, box, label);
  }

  function Entry({ name, label, placeholder, long, spoken }) {
    const id = useId();
    const problem = useProblem(name);
    const commit = (text) => store.set({ [name]: text === "" ? null : text });
    const state = { "aria-invalid": Boolean(problem), "aria-describedby": problem && id + "problem" };
    return h(
      "div",
      { className: long ? "field long" : "field", "data-key": name },
      h("label", { htmlFor: id }, label),
      h(Box, { id, value: useKey(name) ?? "", placeholder, commit, "aria-label": spoken, ...state }),
      complaint(id + "problem", problem),
    );
  }

  Object.assign(fishery, { Slider, Group, Drawer, Choice, Presets, Switch, Entry });
})(fishery);
