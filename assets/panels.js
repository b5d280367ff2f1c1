// Tabs, views, and the panels that the server fills.
(({ store, settings, say, only, isOption }) => {
  const { createElement: h, useState, useRef, useEffect } = React;
  const PATIENCE = 500; // before progress is shown
  const RETRY = 1500;
  const viewOf = ({ query }) => (settings.views.includes(query.view) ? query.view : settings.views[0]);
  const named = (key) => (option) => (option.endsWith(".") ? key.startsWith(option) : key === option);
  let serial = 0;

  // A real link, so that it works by keyboard and opens in a new window.
  function Tab({ model, view, label, hint }) {
    const order = model ? { model } : { set: { view: view === settings.views[0] ? null : view } };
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
    const stale = store.useStore((state) => state.panels.answer?.problems.length > 0);
    return open ? h("div", { className: stale ? "view stale" : "view" }, children) : null;
  }

  function Progress() {
    const [ticks, setTicks] = useState(0);
    useEffect(() => {
      const timer = setInterval(() => setTicks((count) => count + 1), PATIENCE);
      return () => clearInterval(timer);
    }, []);
    const text = say("working", { seconds: Math.ceil((ticks * PATIENCE) / 1000) });
    return ticks ? h("div", { className: "progress" }, h("progress", { "aria-label": text }), text) : null;
  }

  function Problem({ problem: { key, text, cure } }) {
    const curable = store.useStore((state) => key in state.query);
    const button = h("button", { className: "plain", onClick: () => store.go({ set: { [key]: null } }) }, cure);
    return h("p", { className: "notice bad", role: "alert" }, text, " ", curable && button);
  }

  // Has one request in flight at a time, and then asks for the newest state: the last position wins.
  function useRequests(wanted, { reply, setProps, delay = 0, files }) {
    const loading = dash_component_api.useDashContext().useLoading();
    const [flight, setFlight] = useState(null);
    const [shown, setShown] = useState(null);
    useEffect(() => {
      if (!flight) {
        if (wanted === null || wanted === shown) return;
        const timer = setTimeout(() => {
          setFlight({ serial: ++serial, wanted });
          setProps({ request: { ...(files && { files: fishery.files.of(store.now()) }), ...JSON.parse(wanted), serial } });
        }, shown === null ? 0 : delay);
        return () => clearTimeout(timer);
      }
      if (reply?.serial === flight.serial) {
        setShown(flight.wanted);
        setFlight(null);
        store.update({ offline: false });
      } else if (!loading) {
        // Dash has stopped waiting, and no reply has come.
        const timer = setTimeout(() => (store.update({ offline: true }), setFlight(null)), RETRY);
        return () => clearTimeout(timer);
      }
    }, [flight, loading, reply, flight ? null : wanted]);
    return { flight, current: wanted === shown };
  }

  // Lets the controls see what the server complained of.
  function useNews(name, problems, current) {
    useEffect(() => {
      const tell = (news) => store.update({ panels: { ...store.now().panels, [name]: news } });
      tell({ problems: problems ?? [], current });
      return () => tell(null);
    }, [JSON.stringify(problems), current]);
  }

  function Panel(props) {
    const { name, model, options = [], scenario = true, reports, quiet, reply, children } = props;
    const wanted = store.useStore((state) => {
      if (model && model !== state.model) return null;
      const query = only(state.query, (key) => (isOption(key) ? options.some(named(key)) : scenario));
      // The key `nearest`, if the user has not set it, is the slider that the margins find nearest to the edge.
      if (props.nearest && !query[props.nearest]) {
        if (!state.panels.nearest?.current) return null;
        query[props.nearest] = state.margins?.nearest ?? "";
      }
      return JSON.stringify({ model: state.model, query, edition: props.files && state.edition });
    });
    const { flight, current } = useRequests(wanted, props);
    useNews(name, reply?.problems, current);
    if (quiet) return h("div", { "aria-busy": !current }, children);
    // A fault in the scenario is told once, above the verdict, and not again in every panel.
    const problems = (reply?.problems ?? []).filter(({ shared }) => reports || !shared);
    const stale = reply?.problems && children;
    const notices = problems.map((problem, i) => h(Problem, { key: i, problem }));
    return h(
      "div",
      { className: `panel panel-${name}`, "aria-busy": !current },
      flight && h(Progress, { key: flight.serial }),
      reports && !children && notices.length ? h("div", { id: "verdict" }, notices) : notices,
      stale && problems.length > 0 && h("p", { className: "stale-note" }, say("stale")),
      h("div", { className: stale ? "content stale" : "content" }, children),
    );
  }

  // Sends the address as it is at the click. The reply holds an order for the address, a file, or problems.
  function Command(props) {
    const { name, label, look, title, accepts, limit, reply } = props;
    const [wanted, setWanted] = useState(null);
    const { flight, current } = useRequests(wanted, props);
    useNews(name, reply?.problems?.filter(({ key }) => key && isOption(key)), current);
    useEffect(() => {
      if (!current || !wanted) return;
      if (reply.files) fishery.files.keep(reply.files);
      if (reply.go) store.go(reply.go);
      if (reply.download) fishery.save(reply.download.name, new Blob([fishery.bytesOf(reply.download.data)]));
    }, [current]);
    function send(more) {
      const { model, query } = store.now();
      if (!flight) setWanted(JSON.stringify({ serial: ++serial, model, query, site: location.origin + fishery.base, ...more }));
    }
    // One byte past the limit is enough for the server to refuse the file by.
    async function onChange({ target }) {
      const [file] = target.files;
      if (file) send({ files: [await fishery.files.packed(file.slice(0, limit + 1), file.name)] });
      target.value = "";
    }
    const busy = { "aria-busy": Boolean(wanted) && !current, className: look, title };
    const control = accepts
      ? h("label", { ...busy, className: `${look} picker` }, label, h("input", { type: "file", accept: accepts, onChange }))
      : h("button", { ...busy, onClick: () => send() }, label);
    const hasField = ({ key }) => key && isOption(key) && document.querySelector(`[data-key="${CSS.escape(key)}"]`);
    const loose = current ? (reply?.problems ?? []).filter((problem) => !hasField(problem)) : [];
    return h(
      React.Fragment,
      null,
      control,
      flight && h(Progress, { key: flight.serial }),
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

  Object.assign(fishery, { Tab, View, Panel, Command, Name, Connection });
})(fishery);
