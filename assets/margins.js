// Margins take longer than a slider move may, so a panel of their own fetches them once the slider rests.
(({ store }) => {
  const { createElement: h, useEffect } = React;

  // That panel's content: it hands its news to the verdict and the sliders.
  function MarginNews({ text, tracks, rows, nearest }) {
    useEffect(() => {
      store.update({ margins: { text, tracks, rows, nearest } });
      return () => store.update({ margins: null });
    }, [text, tracks, rows, nearest]);
    return null;
  }

  // The verdict's last line. It keeps its place, unseen, while it belongs to other values.
  function Margin() {
    const text = store.useStore((state) => state.margins?.text);
    const current = store.useStore(({ panels }) => panels.nearest?.current && !panels.nearest.problems.length);
    return h("p", { className: "margin", style: { visibility: current ? "visible" : "hidden" } }, text ?? "\u00a0");
  }

  // The outcomes along one slider. `share` says how far along it a value lies.
  function Shading({ name, share }) {
    const parts = store.useStore((state) => state.margins?.tracks[name]) ?? [];
    const part = ([low, high, prospect]) =>
      h("i", { key: low, "data-prospect": prospect, style: { width: `${100 * (share(high) - share(low))}%` } });
    return h("span", { className: "shading" }, parts.map(part));
  }

  // The same news, slider by slider, on the Tipping points view.
  function Margins({ label, parameter, clears }) {
    const rows = store.useStore((state) => state.margins?.rows) ?? [];
    const cleared = Object.fromEntries(clears.map((key) => [key, null]));
    function row({ name, title, now, words }) {
      const order = { "data-go": JSON.stringify({ set: { ...cleared, [parameter]: name } }), "data-reveal": "branches" };
      const button = h("button", { className: "quiet", "aria-label": `${label}: ${title}`, ...order }, label);
      return h("li", { key: name }, h("span", null, h("strong", null, title), h("small", null, now)), h("span", null, words), button);
    }
    return h("ul", { className: "rows", id: "margins" }, rows.map(row));
  }

  Object.assign(fishery, { MarginNews, Margin, Margins, Shading });
})(fishery);
