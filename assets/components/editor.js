// The editor of a typed model. The address holds the last good model, and the draft stays here until it is good too.
(({ store, only, isOption, asking, drafts }) => {
  const { createElement: h, useState, useRef, useId, useEffect } = React;
  const READING_PAUSE = 120;
  const BUILDING_PAUSE = 450;
  const fill = (text, gaps) => text.replace(/{(\w+)}/g, (_, name) => gaps[name]);
  const isObject = (value) => value !== null && typeof value === "object";

  // A row of the model in force. Its names tell the server of a rename; see fishery_core/scenario/own_draft.py.
  const settled = (row) => ({ ...row, spelt: row.name, was: row.name });

  // A model's description as rows, with the values that its sliders have now. A damaged one gives what it can.
  function draftOf(text, query) {
    let description;
    try {
      description = JSON.parse(text);
    } catch {}
    const { stocks, parameters, ...more } = isObject(description) ? description : {};
    const rows = (named, own, prefix) =>
      Object.entries(isObject(named) ? named : {}).map(([name, given]) => {
        const { [own]: number = "", rate = "", ...rest } = isObject(given) ? given : { [own]: given };
        const moved = Object.hasOwn(query, prefix + name) && !Number.isNaN(+query[prefix + name]) && name !== "horizon";
        return settled({ name, number: moved ? query[prefix + name] : String(number), rate: String(rate), more: rest });
      });
    return { more, stocks: rows(stocks, "start", "initial."), parameters: rows(parameters, "value", "") };
  }

  // Every draft is read, which is quick. One that was edited and has no mistake is then built, and put in force.
  function useDraft(props) {
    const { keys, gallery } = props;
    const text = store.useStore(({ query }) => query[keys.model] ?? gallery[0][1]);
    const opened = () => ({
      text,
      draft: drafts.stored(text) ?? draftOf(text, store.now().query),
      edited: Boolean(drafts.stored(text)),
    });
    const [state, setState] = useState(opened);
    const built = useRef(null);
    if (state.text !== text) setState(text === built.current ? { ...state, text } : opened());
    const request = (query) =>
      JSON.stringify({ model: keys.tab, query: { ...query, [keys.draft]: JSON.stringify(state.draft) } });
    const reading = asking.useRequests("command", request({}), { ...props, delay: READING_PAUSE });
    const respelt = reading.current && reading.reply.respelt;
    const readable = reading.current && !respelt && Object.keys(reading.reply.faults ?? { unread: true }).length === 0;
    const isCarried = (key) => key === keys.pin || keys.named.some((start) => key.startsWith(start));
    const scenario = only(store.now().query, (key) => (isOption(key) ? isCarried(key) : key !== keys.model));
    const refused = store.useStore((now) => now.panels.workspace?.problems.length > 0);
    const wanted = readable && (state.edited || refused) ? request(scenario) : null;
    const building = asking.useRequests("command", wanted, { name: "build-draft", delay: BUILDING_PAUSE });
    const outcome = wanted && building.current ? building.reply : null;
    function change(draft) {
      drafts.keep(text, draft);
      setState({ text, draft, edited: true });
    }
    useEffect(() => void (respelt && change(respelt)), [respelt]);
    useEffect(() => {
      if (!outcome?.set) return;
      built.current = outcome.set[keys.model];
      drafts.keep(null, null);
      if (outcome.drops) drafts.shelve(props);
      drafts.succeed(built.current);
      setState(({ text, draft }) => ({
        text,
        draft: { ...draft, stocks: draft.stocks.map(settled), parameters: draft.parameters.map(settled) },
        edited: false,
        drops: outcome.drops,
      }));
      store.set({ ...outcome.set, [keys.edit]: "1" });
    }, [outcome]);
    const problem = (outcome?.problems ?? reading.reply?.problems)?.[0];
    return {
      draft: state.draft,
      read: reading.reply ?? {},
      faults: { ...reading.reply?.faults, ...outcome?.faults, ...(problem && { model: problem }) },
      busy:
        !reading.current || Boolean(respelt) || Boolean(wanted && (!building.current || (state.edited && outcome.set))),
      current: reading.current,
      drops: state.drops,
      change,
      restart(chosen) {
        drafts.shelve(props);
        built.current = null;
        setState({ text: chosen, draft: draftOf(chosen, {}), edited: false });
        store.go({ fresh: true, set: { [keys.model]: chosen, [keys.edit]: "1", [keys.pin]: null } });
      },
      finish: () => store.go({ set: { [keys.model]: text, [keys.edit]: null } }),
    };
  }

  // The rate again, with each place that is at fault marked. Places count characters as Python does.
  function Marked({ text, places }) {
    const letters = [...text];
    const cuts = [0, ...places.flat(), letters.length];
    const piece = (cut, i) => h(i % 2 ? "mark" : "span", { key: i }, letters.slice(cuts[i], cut).join(""));
    return h("code", null, cuts.slice(1).map(piece));
  }

  // The boxes of one row, and what is wrong with them.
  function useRow({ row, faults, place, change }) {
    const id = useId();
    const faultOf = (key) => faults[`${place}.${key}`];
    const plain = { type: "text", autoComplete: "off", autoCapitalize: "off", spellCheck: false };
    const box = (key, props, kind = "input") =>
      h(kind, {
        ...plain,
        className: key,
        value: key === "label" ? (row.more.label ?? "") : row[key],
        "aria-invalid": Boolean(faultOf(key)),
        "aria-describedby": faultOf(key) && id + key,
        onChange: ({ target: { value } }) =>
          change(
            key === "label"
              ? { more: { ...row.more, label: value } }
              : { [key]: key === "name" ? value.trim() : value },
          ),
        ...props,
      });
    const complaint = (key) => fishery.fields.complaint(id + key, faultOf(key)?.text);
    return { box, complaint, faultOf };
  }

  const Remove = ({ words, name, onClick }) =>
    h("button", { type: "button", className: "quiet", "aria-label": fill(words.remove, { name }), onClick }, "✕");

  function Stock(props) {
    const { row, number, typeset, words, change, remove, offer, caution, cure } = props;
    const { box, complaint, faultOf } = useRow(props);
    const rate = useRef();
    const fault = faultOf("rate");
    const labelled = (word, control) => h("label", null, h("span", null, word), control);
    const onChange = ({ target }) => change({ more: { ...row.more, fished: target.checked } });
    const take = (name) => () => {
      offer(name);
      rate.current.focus();
    };
    const mending = (mark, label) =>
      h("button", { type: "button", className: "plain", onClick: () => mend(mark) }, label);
    function mend(mark) {
      cure(mark.cure);
      rate.current.focus();
    }
    const offered = (name) =>
      h("button", { key: name, type: "button", className: "plain", onClick: take(name) }, fill(words.offer, { name }));
    const onKeyDown = (event) => event.key === "Enter" && event.preventDefault();
    const area = { type: undefined, rows: 1, ref: rate, onKeyDown, "aria-label": fill(words.rate, { name: row.name }) };
    return h(
      "div",
      { className: "stock", role: "group", "aria-label": fill(words.stock, { number }) },
      h(
        "div",
        { className: "about" },
        labelled(words.name, box("name")),
        labelled(words.label, box("label")),
        labelled(words.start, box("number", { inputMode: "decimal" })),
        row.more.effort !== true &&
          h(
            "label",
            { className: "switch" },
            h("input", { type: "checkbox", checked: row.more.fished === true, onChange }),
            words.fished,
          ),
        remove && h(Remove, { words, name: row.name, onClick: remove }),
      ),
      complaint("name"),
      complaint("number"),
      box("rate", area, "textarea"),
      h(
        "div",
        { className: "typeset scroll", tabIndex: -1 },
        fault?.places
          ? h(Marked, { text: row.rate, places: fault.places })
          : typeset && h(fishery.Maths, { tree: typeset }),
      ),
      complaint("rate"),
      caution &&
        h(
          "div",
          { className: "notice warn caution", role: "status" },
          h(Marked, { text: row.rate, places: caution.places }),
          h("p", null, caution.text),
          caution.cure && mending(caution, words.fleet),
        ),
      fault?.offers &&
        h("div", { className: "tools" }, fault.cure && mending(fault, fault.cureLabel), fault.offers.map(offered)),
    );
  }

  function Parameter(props) {
    const { row, number, words, remove } = props;
    const { box, complaint } = useRow(props);
    const name = row.name || number;
    return h(
      "div",
      { className: "parameter" },
      box("name", { "aria-label": fill(words.parameter, { number }), placeholder: words.name }),
      "=",
      box("number", { "aria-label": fill(words.value, { name }), inputMode: "decimal" }),
      box("label", { "aria-label": fill(words.labelOf, { name }), placeholder: words.label }),
      h(Remove, { words, name, onClick: remove }),
      complaint("name"),
      complaint("number"),
    );
  }

  function Form(props) {
    const { keys, words, notes, gallery, help, mostStocks } = props;
    const { draft, read, faults, busy, current, drops, change, restart, finish } = useDraft(props);
    const [leaving, setLeaving] = useState(false);
    const note = store.useStore(({ query }) => Object.hasOwn(notes, query[keys.edit]) && notes[query[keys.edit]]);
    const form = useRef();
    const focus = (selector) => setTimeout(() => [...(form.current?.querySelectorAll(selector) ?? [])].at(-1)?.focus());
    useEffect(() => void form.current.focus({ preventScroll: true }), []);
    const button = (label, className, onClick, more) =>
      h("button", { type: "button", className, onClick, ...more }, label);
    const add = (kind, row) =>
      change({ ...draft, [kind]: [...draft[kind], { number: "1", rate: "", more: {}, spelt: row.name, ...row }] });
    function rowProps(kind, row, i) {
      const rows = (next) => change({ ...draft, [kind]: next });
      function remove() {
        rows(draft[kind].filter((one) => one !== row));
        focus(`.add-${kind}`);
      }
      function edit(changes) {
        // A classic's story is not true of other equations.
        const borrowed =
          "rate" in changes && gallery.some(([, text]) => JSON.parse(text).description === draft.more.description);
        const more = borrowed ? only(draft.more, (key) => key !== "description") : draft.more;
        change({ ...draft, more, [kind]: draft[kind].with(i, { ...row, ...changes }) });
      }
      return { key: i, number: i + 1, place: `${kind}.${i}`, row, faults, words, change: edit, remove };
    }
    const offer = (name) => draft.parameters.some((one) => one.name === name) || add("parameters", { name });
    const stock = (row, i) =>
      h(Stock, {
        ...rowProps("stocks", row, i),
        typeset: read.typeset?.[i],
        offer,
        caution: read.cautions?.[`stocks.${i}.rate`],
        cure: (mended) => current && change(mended),
        ...(draft.stocks.length < 2 && { remove: null }),
      });
    function addStock() {
      const taken = [...draft.stocks, ...draft.parameters].map(({ name }) => name);
      add("stocks", { name: [..."xyzuvwXYZ"].find((name) => !taken.includes(name)) ?? "" });
      focus(".stock .rate");
    }
    function addParameter() {
      add("parameters", { name: "" });
      focus(".parameter .name");
    }
    function dropUnused() {
      change({ ...draft, parameters: draft.parameters.filter(({ name }) => !read.unused.includes(name)) });
      focus(".add-parameters");
    }
    // Done waits for the last keystrokes to be read and built.
    useEffect(() => {
      if (!leaving || busy) return;
      finish();
      document.getElementById("results")?.focus({ preventScroll: true });
    }, [leaving, busy]);
    const classic = ([title, text]) =>
      button(title, "badge", () => restart(text), { key: title, "aria-pressed": title === draft.more.title });
    const onTitle = ({ target }) => change({ ...draft, more: { ...draft.more, title: target.value } });
    const faulty = Object.keys(faults).length > 0;
    return h(
      "section",
      {
        className: faulty ? "editor mistaken" : "editor",
        "aria-label": words.heading,
        "aria-busy": busy,
        tabIndex: -1,
        ref: form,
      },
      h(
        "div",
        { className: "card-head" },
        h("h2", null, words.heading),
        h(fishery.Hint, { label: words.help, lines: help }),
        button(words.done, "primary", () => setLeaving(true)),
        h("p", { className: "behind", role: "status" }, faulty && words.behind),
      ),
      h(
        "div",
        { className: "gallery", role: "group", "aria-label": words.gallery },
        h("span", { className: "note" }, words.gallery),
        gallery.map(classic),
      ),
      (drops || note) && h("p", { className: "notice warn", role: "status" }, drops ? words.drops : note),
      h(fishery.Earlier, { keys, words }),
      h(
        "label",
        { className: "title" },
        words.title,
        h("input", { type: "text", value: draft.more.title ?? "", onChange: onTitle }),
      ),
      fishery.fields.complaint("model-problem", faults.model?.text),
      draft.stocks.map(stock),
      h(
        "div",
        { className: "tools" },
        button(words.addStock, "plain add-stocks", addStock, { disabled: draft.stocks.length >= mostStocks }),
      ),
      h("h3", null, words.parameters),
      draft.parameters.map((row, i) => h(Parameter, rowProps("parameters", row, i))),
      h(
        "div",
        { className: "tools" },
        button(words.addParameter, "plain add-parameters", addParameter),
        read.unused?.length > 0 && button(fill(words.unused, { names: read.unused.join(", ") }), "quiet", dropUnused),
      ),
    );
  }

  // Stands above the results while the editor is closed on a draft that is not in force.
  function Unfinished({ keys, words, gallery }) {
    const text = store.useStore(({ model, query }) => model === keys.tab && (query[keys.model] ?? gallery[0][1]));
    if (!text || !drafts.stored(text)) return null;
    function discard() {
      drafts.keep(null, null);
      drafts.reopen();
    }
    const resume = () => store.go({ set: { [keys.edit]: "1" } });
    return h(
      "div",
      { className: "notice warn unfinished", role: "alert" },
      h("strong", null, words.unfinished),
      h("button", { type: "button", className: "plain", onClick: resume }, words.resume),
      h("button", { type: "button", className: "quiet", onClick: discard }, words.discard),
    );
  }

  // It opens when asked, for a tab that has no model yet, and for a link whose model is refused.
  function Editor(props) {
    const { keys } = props;
    const open = store.useStore(
      ({ model, query, panels }) =>
        model === keys.tab && (keys.edit in query || !(keys.model in query) || panels.workspace?.problems.length > 0),
    );
    const key = store.useStore((now) => now.reopened);
    drafts.useWatch(props);
    return h(open ? Form : Unfinished, { ...props, key });
  }

  fishery.Editor = Editor;
})(fishery);
