// Tabs, views, and the panels that the server fills.
(({ store, settings, say, only, isOption, MODEL, asking }) => {
  const { createElement: h, useState, useRef, useEffect } = React;
  const { useRequests, Progress, Again } = asking;
  const viewOf = ({ query }) => (settings.views.includes(query.view) ? query.view : settings.views[0]);
  const named = (key) => (option) => (option.endsWith(".") ? key.startsWith(option) : key.split("@")[0] === option);
  let clicks = 0;

  // A real link, so that it works by keyboard and opens in a new window.
  function Tab({ model, view, label, hint, set }) {
    const order = model ? { model, set } : { set: { view: view === settings.views[0] ? null : view } };
    const href = store.useStore(() => store.link(store.destination(order)));
    const current = store.useStore((state) => (model ? state.model === model : viewOf(state) === view));
    const link = useRef();
    useEffect(() => {
      const row = link.current.closest("nav");
      if (current) row.scrollLeft = link.current.offsetLeft - row.clientWidth / 3;
    }, [current]);
    function onClick(event) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      store.go(order);
    }
    return h("a", { href, onClick, title: hint, ref: link, "aria-current": current ? "page" : undefined }, label);
  }

  // A closed view is not mounted, so its panels ask for nothing.
  function View({ name, children }) {
    const open = store.useStore((state) => viewOf(state) === name);
    const stale = store.useStore((state) => state.offline || state.panels.answer?.problems.length > 0);
    return open ? h("div", { className: stale ? "view stale" : "view" }, children) : null;
  }

  function Problem({ problem: { key, text, cure, again }, retry }) {
    const curable = store.useStore((state) => key in state.query && key !== MODEL);
    const button = h("button", { className: "plain", onClick: () => store.go({ set: { [key]: null } }) }, cure);
    return h("p", { className: "notice bad", role: "alert" }, text, " ", curable && button, again && h(Again, { retry }));
  }

  // Lets the controls see what the server complained of.
  function useNews(name, problems, current, provisional) {
    useEffect(() => {
      const tell = (news) => store.update({ panels: { ...store.now().panels, [name]: news } });
      tell({ problems: problems ?? [], current, provisional });
      return () => tell(null);
    }, [JSON.stringify(problems), current, provisional]);
  }

  // Elements that came without Dash, during a drag.
  function plainly(node, key) {
    if (typeof node === "string") return node;
    const kind = node.namespace === "fishery" ? fishery[node.type] : node.type.toLowerCase();
    return h(kind, { ...node.props, key }, node.props.children?.map(plainly));
  }

  // One answer may serve several places. `Hand` passes its parts on, by name. `Handed` shows one, or its own children
  // once that has come, greyed while the `panel` that it came from is out of date.
  function Hand({ parts }) {
    useEffect(() => store.update({ handed: { ...store.now().handed, ...parts } }), [parts]);
    useEffect(() => () => store.update({ handed: only(store.now().handed, (key) => !(key in parts)) }), []);
    return null;
  }

  function isFresh({ panels }, panel) {
    const news = panels[panel];
    return Boolean(news && !news.problems.length && (news.current || news.provisional));
  }
  const handedTo = (state, wanted = {}) => only(state.handed ?? {}, (key) => key in wanted && isFresh(state, wanted[key]));

  function Handed({ name, panel, children }) {
    const node = store.useStore(({ handed }) => handed?.[name]);
    const stale = store.useStore((state) => !isFresh(state, panel));
    return node ? h("div", { className: stale ? "stale" : undefined, inert: stale ? "" : undefined }, children ?? plainly(node)) : null;
  }

  // The verdict gives way to a preview from the first move that a strip covers, until its exact answer has come.
  // It keeps its height, so that the slider stays under the hand.
  function usePreviewed(follows, current, box) {
    const covered = store.useStore((state) => Boolean(follows) && fishery.strips.covers(state));
    const dragged = store.useStore((state) => covered && Boolean(state.dragging));
    const height = useRef(null);
    if (dragged) height.current ??= box.current.offsetHeight;
    else if (current || !covered) height.current = null;
    const previewing = height.current !== null;
    React.useLayoutEffect(() => {
      if (!previewing) return;
      store.update({ previewing });
      return () => store.update({ previewing: false });
    }, [previewing]);
    return previewing && h(fishery.strips.PreviewedVerdict, { height: height.current });
  }

  function Panel(props) {
    const { name, model, options = [], scenario = true, reports, quiet, children } = props;
    const wanted = store.useStore((state) => {
      if ((model && model !== state.model) || props.paused in state.query) return null;
      if (props.delay && state.dragging) return null; // slower work waits for the slider to rest
      if (props.brief && fishery.strips.sparesSteps(state)) return null;
      const query = only(state.query, (key) => (isOption(key) ? options.some(named(key)) && (!props.oneStock || fishery.isOfOpenStock(key, state)) : scenario || key === MODEL));
      // The key `nearest`, if the user has not set it, is the slider that the margins find nearest to the edge.
      if (props.nearest && !query[props.nearest]) {
        if (!state.panels.nearest?.current) return null;
        query[props.nearest] = state.margins?.nearest ?? "";
      }
      // It waits for the handed parts that it `needs`, and is sent those that it `takes` if they are there.
      Object.assign(query, handedTo(state, { ...props.needs, ...props.takes }));
      if (Object.keys(props.needs ?? {}).some((key) => !(key in query))) return null;
      if (props.brief && state.dragging) query[props.brief] = "1";
      // Every management slider has its margins anyway. Another has them only while it is the one last moved.
      if (props.moved && state.moved && !state.margins?.ladders[state.moved]) query[props.moved] = state.moved;
      return JSON.stringify({ model: state.model, query, edition: props.files && state.edition, site: props.withSite && location.origin + fishery.base });
    });
    const { flight, current, reply, content, provisional, stop, retry } = useRequests("panel", wanted, props);
    const cutOff = store.useStore((state) => state.offline) && !current;
    useNews(name, reply?.problems, current, provisional);
    const box = useRef();
    const preview = usePreviewed(props.brief, current, box);
    if (quiet) return h("div", { "aria-busy": !current }, children);
    // A fault in the scenario is told once, above the verdict, and not again in every panel.
    const problems = (reply?.problems ?? []).filter(({ shared }) => reports || !shared);
    const stale = (reply?.problems || cutOff) && children;
    const notices = problems.map((problem, i) => h(Problem, { key: i, problem, retry }));
    return h(
      "div",
      { className: `panel panel-${name}${provisional ? " provisional" : ""}`, "aria-busy": !current, ref: box },
      flight && h(Progress, { key: flight.serial, flight, stop }),
      reports && !children && notices.length ? h("div", { id: "verdict" }, notices) : notices,
      stale && (problems.length > 0 || (cutOff && reports)) && h("p", { className: "stale-note" }, say("stale")),
      h("div", { className: stale ? "content stale" : "content" }, preview || (content?.map(plainly) ?? children)),
    );
  }

  // Sends the address as it is at the click, with the keys of `query` added. The reply holds an order for the
  // address, a file, a note, or problems. Work that is `tied` to the scenario, or `watches` some keys, is cancelled
  // when they change.
  function Command(props) {
    const { name, label, look, title, accepts, limit, tied } = props;
    const [wanted, setWanted] = useState(null);
    const { flight, current, reply } = useRequests("command", wanted, props);
    const scenarioIn = ({ query }) => (tied || props.watches) && JSON.stringify(only(query, (key) => (tied ? !isOption(key) : props.watches.some((start) => key.startsWith(start)))));
    const scenario = store.useStore(scenarioIn);
    const made = useRef(null); // the scenario that was sent, and then the one that the reply led to: its note is true of no other
    useEffect(() => (scenario === made.current ? undefined : setWanted(null)), [scenario]);
    useNews(name, wanted ? reply?.problems?.filter(({ key }) => key && isOption(key)) : [], current);
    useEffect(() => {
      if (!current || !wanted) return;
      if (reply.files) fishery.files.keep(reply.files);
      if (reply.go) store.go(reply.go);
      made.current = scenarioIn(store.now());
      if (reply.go) dispatchEvent(new Event("fishery-opened"));
      if (reply.download) fishery.save(reply.download.name, new Blob([fishery.bytesOf(reply.download.data)]));
    }, [current]);
    function send(more) {
      const { model } = store.now();
      const query = { ...store.now().query, ...props.query, ...handedTo(store.now(), props.needs) };
      if (flight) return;
      made.current = scenarioIn(store.now());
      setWanted(JSON.stringify({ serial: ++clicks, model, query, site: location.origin + fishery.base, ...more }));
    }
    // One byte past the limit is enough for the server to refuse the file by.
    async function onChange({ target }) {
      const [file] = target.files;
      if (file) send({ files: [await fishery.files.packed(file.slice(0, limit + 1), file.name)] });
      target.value = "";
    }
    // A field that is being typed in is left only now: its result could move the button from under the press.
    const onClick = ({ currentTarget }) => (currentTarget.focus({ preventScroll: true }), send());
    const busy = { "aria-busy": Boolean(wanted) && !current, className: look, title };
    const control = accepts
      ? h("label", { ...busy, className: `${look} picker` }, label, h("input", { type: "file", accept: accepts, onChange }))
      : h("button", { ...busy, onMouseDown: (event) => event.preventDefault(), onClick }, label);
    const hasField = ({ key }) => key && isOption(key) && document.querySelector(`[data-key="${CSS.escape(key)}"]`);
    const loose = wanted && (current || reply?.busy) ? (reply?.problems ?? []).filter((problem) => !hasField(problem)) : [];
    return h(
      React.Fragment,
      null,
      control,
      flight && h(Progress, { key: flight.serial, flight, stop: () => setWanted(null) }),
      wanted && current && reply.note && h("p", { className: "note", role: "status" }, reply.note),
      loose.map(({ text }) => h("p", { key: text, className: "complaint", role: "alert" }, text)),
    );
  }

  function Name() {
    const name = store.useStore(({ query }) => query.name);
    return name ? h("h2", { className: "name" }, name) : null;
  }

  function Connection() {
    const offline = store.useStore((state) => state.offline);
    return offline ? h("p", { className: "connection", role: "alert" }, say("offline")) : null;
  }

  // For the keyboard: a way past the tabs and the sliders.
  function Skip({ to, label }) {
    const onClick = (event) => (event.preventDefault(), document.getElementById(to)?.focus());
    return h("a", { className: "skip", href: `#${to}`, onClick }, label);
  }

  // Help that stays out of sight until it is asked for.
  function Hint({ label, lines }) {
    const sheet = h("div", { className: "sheet" }, lines.map((line) => h("p", { key: line }, line)));
    return h("details", { className: "menu hint" }, h("summary", { "aria-label": label, title: label }), sheet);
  }

  Object.assign(fishery, { Skip, Hint, Hand, Handed, Tab, View, Panel, Command, Name, Connection });
})(fishery);
