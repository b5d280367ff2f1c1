// Margins take longer than a slider move may, so a panel of their own fetches them once the slider rests.
(({ store }) => {
  const { createElement: h, useEffect } = React;
  const ROOM = 0.05; // of a bar, for one number
  const percent = (share) => `${100 * share}%`;
  const useMargins = () => store.useStore((state) => state.margins);
  const useCurrent = () =>
    store.useStore(({ panels }) => Boolean(panels.nearest?.current && !panels.nearest.problems.length));

  // That panel's content: it hands its news to the verdict and the sliders.
  function MarginNews({ news }) {
    useEffect(() => store.update({ margins: news }), [news]);
    useEffect(() => () => store.update({ margins: null }), []);
    return null;
  }

  // The verdict's second sentence. It keeps its place, unseen, while it belongs to other values.
  function Margin() {
    const text = store.useStore(
      ({ margins, moved }) => margins?.sentences[moved] ?? margins?.sentences[margins.nearest],
    );
    return h("span", { className: "margin", style: { visibility: useCurrent() ? "visible" : "hidden" } }, text);
  }

  // The Policies view hands the verdict a warning in the same way, once it has worked out the risk.
  function RiskNews({ text }) {
    useEffect(() => {
      store.update({ caution: text });
      return () => store.update({ caution: null });
    }, [text]);
    return null;
  }

  function Caution() {
    const text = store.useStore(
      ({ caution, panels }) => panels.risk?.current && !panels.risk.problems.length && caution,
    );
    return text ? h("b", { className: "caution" }, `${text} `) : null;
  }

  function Bands({ bands, share, muted }) {
    const band = ([low, high, rung], key) =>
      h("i", { key, "data-rung": rung, style: { width: percent(share(high) - share(low)) } });
    return h("span", { className: muted ? "shading muted" : "shading" }, bands.map(band));
  }

  function Peaks({ peaks, share, numbered }) {
    const peak = ([kind, value, label, text]) =>
      h(
        "b",
        { key: kind, className: kind, style: { left: percent(share(value)) } },
        h("span", null, label, numbered && ` ${text}`),
      );
    return peaks.length > 0 && h("span", { className: "peaks", "aria-hidden": true }, peaks.map(peak));
  }

  // The outcomes along one slider. Moving one slider leaves its own ladder true, and puts the others in doubt.
  function Ladder({ name, share }) {
    const margins = useMargins();
    const held = store.useStore(({ moved }) => moved === name);
    const muted = (!useCurrent() && !held) || Boolean(margins?.muted);
    const { bands = [], peaks = [] } = margins?.ladders[name] ?? {};
    return h(React.Fragment, null, h(Bands, { bands, share, muted }), h(Peaks, { peaks, share }));
  }

  function LadderKey() {
    const { key = [], muted } = useMargins() ?? {};
    const item = ([rung, text]) => h("span", { key: rung }, h("i", { "data-rung": rung }), text);
    return h("p", { className: "track-key" }, muted && h("strong", null, muted), key.map(item));
  }

  // The value at each edge between two bands, where there is room for it.
  function Edges({ bands, share }) {
    let last = -1;
    const edges = bands
      .slice(1)
      .reverse()
      .flatMap(([low, , , text]) => {
        if (Math.abs(share(low) - last) < ROOM) return [];
        last = share(low);
        return h("span", { key: low, style: { left: percent(last) } }, text);
      });
    return h("span", { className: "edges" }, edges);
  }

  // The same ladders as wide bars, on the Tipping points view.
  function Margins({ label, inWords, scales, parameter, clears }) {
    const { ladders = {}, muted } = useMargins() ?? {};
    const current = useCurrent();
    const cleared = Object.fromEntries(clears.map((key) => [key, null]));
    const names = Object.keys(scales).filter((name) => ladders[name]);
    function row(name) {
      const { title, now, bands, peaks, words } = ladders[name];
      const { share } = fishery.track({ ...scales[name], high: Math.max(scales[name].high, bands.at(-1)[1]) });
      const order = {
        "data-go": JSON.stringify({ set: { ...cleared, [parameter]: name } }),
        "data-reveal": "branches",
      };
      return h(
        "li",
        { key: name },
        h("button", { type: "button", className: "quiet", title: `${label}: ${title}`, ...order }, title),
        h(
          "div",
          { className: "ladder", role: "img", "aria-label": words, title: words },
          h(Peaks, { peaks, share, numbered: true }),
          h(Bands, { bands, share, muted: muted || !current }),
          h(Edges, { bands, share }),
          h("span", { className: "now", style: { left: percent(share(now[0])) } }),
        ),
      );
    }
    const told = names.map((name) =>
      h("li", { key: name }, h("strong", null, `${ladders[name].title}: `), ladders[name].words),
    );
    return h(
      "div",
      { id: "margins" },
      h("ul", { className: "bars" }, names.map(row)),
      h(LadderKey),
      h("details", null, h("summary", null, inWords), h("ul", null, told)),
    );
  }

  Object.assign(fishery, { RiskNews, Caution, MarginNews, Margin, Margins, Ladder, LadderKey });
})(fishery);
