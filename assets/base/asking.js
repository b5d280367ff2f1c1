// How a panel or a command asks the server, waits, and gives up. See callbacks/routes.py for the two roads.
(({ store, settings, base, say }) => {
  const { createElement: h, useState, useEffect } = React;
  const { streamed, words } = settings.work;
  const PATIENCE = 500; // before progress is shown, and before replaced work is cancelled
  const RETRY = 1500;
  const BUSY_PAUSE = 4000; // and as much again at random, so that a class does not return together
  const SILENCE = 45_000; // a live server sends a line several times a second
  const MOST_SENDINGS = 2;
  const MOST_STREAMS = 4; // a browser opens six connections to a server, and the sliders need some
  const page = Math.random().toString(36).slice(2); // users take turns by it
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  const unfinished = (text) => ({ problems: [{ key: null, text, again: true }] });
  let serial = 0;
  let streams = 0;

  let webGL;
  function hasWebGL() {
    if (webGL === undefined) {
      const context = document.createElement("canvas").getContext("webgl");
      context?.getExtension("WEBGL_lose_context")?.loseContext();
      webGL = Boolean(context);
    }
    return webGL;
  }

  // Only this small request is repeated without end.
  let probe = null;
  function serverAnswers() {
    async function knock() {
      for (;;) {
        const answer = await fetch(`${base}healthz`, { cache: "no-store" }).catch(() => null);
        store.update({ offline: !answer?.ok });
        if (answer?.ok) return;
        await pause(RETRY);
      }
    }
    probe ??= knock().finally(() => {
      probe = null;
    });
    return probe;
  }

  // Resolves with the last line, after handing the others to `hear`. Aborting it cancels the work.
  async function stream(path, request, control, hear) {
    while (streams >= MOST_STREAMS && !control.signal.aborted) await pause(50);
    streams += 1;
    let watchdog;
    try {
      const headers = { "Content-Type": "application/json", "Fishery-Page": page };
      const body = JSON.stringify(request);
      const response = await fetch(`${base}_work/${path}`, { method: "POST", headers, body, signal: control.signal });
      if (!response.ok) throw new Error(`status ${response.status}`);
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let rest = "";
      let last = null;
      for (;;) {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => control.abort(), SILENCE);
        const { value, done } = await reader.read();
        if (done) return last;
        const lines = value.split("\n");
        lines[0] = rest + lines[0];
        rest = lines.pop();
        for (const news of lines.map((line) => JSON.parse(line))) {
          if (news.reply) last = news;
          else hear(news);
        }
      }
    } finally {
      clearTimeout(watchdog);
      streams -= 1;
    }
  }

  // Has one request in flight at a time, and then asks for the newest state: the last position wins.
  function useRequests(
    kind,
    wanted,
    { name, reply: delivered, setProps, delay = 0, files, whole, plain, flat, brief },
  ) {
    const takesTurns = streamed[kind].includes(name);
    const loading = dash_component_api.useDashContext().useLoading();
    const [flight, setFlight] = useState(null);
    const [shown, setShown] = useState({ wanted: null });
    const [trouble, setTrouble] = useState(null); // why the last flight brought no answer

    function land(reply, answered = flight.wanted, content = null) {
      setShown({ wanted: answered, reply, content });
      setFlight(null);
      setTrouble(null);
    }
    function fail() {
      const sendings = trouble?.wanted === flight.wanted ? trouble.sendings + 1 : 1;
      if (sendings >= MOST_SENDINGS) return land(unfinished(words.broken));
      setTrouble({ wanted: flight.wanted, sendings, wait: serverAnswers });
      setFlight(null);
    }
    function standBack(reply) {
      const over = pause(BUSY_PAUSE * (1 + Math.random()));
      land(reply, null);
      setTrouble({ sendings: 0, wait: () => over });
    }

    useEffect(() => {
      if (flight || wanted === null || wanted === shown.wanted) return;
      let live = true;
      async function depart() {
        if (trouble) await trouble.wait();
        if (!live) return;
        const request = { ...(files && { files: fishery.files.of(store.now()) }), ...JSON.parse(wanted) };
        if (whole) request.query = store.now().query; // it is sent all keys, and watches only its own
        request.serial = ++serial;
        if (plain && !window.Plotly) request.query[plain] = "1";
        if (flat && !hasWebGL()) request.query[flat] = "1";
        const progress = takesTurns ? { share: null } : null;
        const step = brief in request.query;
        setFlight({ serial, wanted, request, progress, step, began: Date.now() });
        if (!takesTurns && !step) setProps({ request });
      }
      const timer = setTimeout(depart, shown.wanted === null ? 0 : delay);
      return () => {
        live = false;
        clearTimeout(timer);
      };
    }, [flight, shown, flight ? null : wanted]);

    useEffect(() => {
      if (!flight?.progress) return;
      const control = new AbortController();
      let live = true;
      function hear({ share, provisional }) {
        if (provisional && kind === "panel") {
          setShown({ wanted: null, provisional: true });
          setProps({ delivery: { content: provisional, reply: {} } });
        } else if (share !== undefined) {
          flight.progress.share = share;
        }
      }
      function arrive(last) {
        if (!live) return;
        if (!last) fail();
        else if (last.reply.busy) standBack(last.reply);
        else if (last.content) setProps({ delivery: last });
        else land(last.reply);
      }
      stream(`${kind}/${name}`, flight.request, control, hear).then(arrive, () => arrive(null));
      return () => {
        live = false;
        control.abort();
      };
    }, [flight]);

    useEffect(() => {
      if (!flight?.step) return;
      const post = {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(flight.request),
      };
      fetch(`${base}_work/step`, post)
        .then((response) => response.json())
        .then(({ reply, content }) => land(reply, flight.wanted, content), fail);
    }, [flight]);

    useEffect(() => {
      if (!flight || flight.step) return;
      if (delivered?.serial === flight.serial) return land(delivered);
      if (takesTurns || loading) return;
      const timer = setTimeout(fail, RETRY); // Dash has stopped waiting, and no reply has come
      return () => clearTimeout(timer);
    }, [flight, loading, delivered]);

    // Brief work is left to finish, so that a chart follows a drag.
    const replaced = takesTurns && flight !== null && flight.wanted !== wanted;
    useEffect(() => {
      if (!replaced) return;
      const timer = setTimeout(() => setFlight(null), flight.began + PATIENCE - Date.now());
      return () => clearTimeout(timer);
    }, [replaced, flight]);

    return {
      flight,
      current: wanted === shown.wanted,
      reply: shown.reply,
      content: shown.content,
      provisional: Boolean(shown.provisional),
      stop: () => land(unfinished(words.stopped)),
      retry: () => setShown({ wanted: null }),
    };
  }

  // The share that is done, where the work tells it, and otherwise the time that it has taken.
  function Progress({ flight: { progress }, stop }) {
    const [ticks, setTicks] = useState(0);
    useEffect(() => {
      const timer = setInterval(() => setTicks((count) => count + 1), PATIENCE);
      return () => clearInterval(timer);
    }, []);
    const share = progress?.share;
    if (!ticks) return null;
    let text = say("working", { seconds: Math.ceil((ticks * PATIENCE) / 1000) });
    if (share === null) text = words.waiting;
    if (share) text = words.share.replace("{percent}", Math.floor(100 * share));
    return h(
      "div",
      { className: "progress" },
      h("progress", { "aria-label": text, value: share || undefined, key: Boolean(share) }),
      h("span", null, text),
      progress && h("button", { type: "button", className: "quiet", onClick: stop }, words.stop),
    );
  }

  const Again = ({ retry }) => h("button", { type: "button", className: "plain", onClick: retry }, words.again);

  fishery.asking = { useRequests, Progress, Again };
  window.dash_clientside ??= {};
  window.dash_clientside.fishery = { deliver: ({ content, reply }) => [content, reply] };
})(fishery);
