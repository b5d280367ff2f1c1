// Nothing crosses the network during a drag: a strip of judgements along the slider is fetched once, and the values
// between them are previewed from it. See fishery_core/findings/strip.py.
(({ store, base, only }) => {
  const { createElement: h } = React;
  const LINGER = 150; // milliseconds over a slider before it counts as about to be moved
  const WAIT = 600; // for a strip that is on its way, before the drag asks for single steps
  const TONES = ["good", "unknown", "warn", "bad"];
  const NUMBER = /−?\d[\d,]*\.?\d*/g;
  const refused = new Set(); // slider and model, so that a strip which is too much work is not tried at every drag

  // A strip belongs to everything in the address but its own slider.
  const keyOf = ({ model, query }, name) =>
    JSON.stringify([model, name, Object.entries(only(query, (key) => key !== name)).sort()]);
  const kindOf = ({ model, query }, name) => JSON.stringify([model, name, query.model, query.changes, query.rules]);

  async function fetchStrip(name) {
    const now = store.now();
    const key = keyOf(now, name);
    if (now.strip?.key === key || refused.has(kindOf(now, name))) return;
    const tell = (news) => store.now().strip?.key === key && store.update({ strip: { ...store.now().strip, ...news } });
    store.update({ strip: { key, name, awaited: true } });
    setTimeout(() => tell({ awaited: false }), WAIT);
    const body = JSON.stringify({ serial: 0, model: now.model, query: { ...now.query, "view.moved": name } });
    try {
      const post = { method: "POST", headers: { "Content-Type": "application/json" }, body };
      const { strip, tooMuch } = await (await fetch(`${base}_work/strip`, post)).json();
      if (tooMuch) refused.add(kindOf(now, name));
      tell({ ...strip, awaited: false });
    } catch {
      tell({ key: null, awaited: false }); // single steps report a lost connection
    }
  }

  // The handlers by which a slider says that it is about to be moved.
  let lingering;
  const aiming = (name) => ({
    onPointerEnter() {
      lingering = setTimeout(() => store.now().dragging || fetchStrip(name), LINGER);
    },
    onPointerLeave: () => clearTimeout(lingering),
    onPointerDown: () => fetchStrip(name),
    onKeyDown: ({ repeat }) => repeat && fetchStrip(name),
  });

  function ownStrip(state) {
    const { strip, moved } = state;
    return strip && strip.name === moved && strip.key === keyOf(state, moved) ? strip : null;
  }

  // The gap of the strip that holds the slider's value, or -1.
  function gapOf({ strip, query }) {
    const value = Number(query[strip.name] ?? strip.fallback);
    const gap = strip.values?.findIndex((low, i) => low <= value && value <= strip.values[i + 1]) ?? -1;
    return { gap, value };
  }

  const covers = (state) => Boolean(ownStrip(state)) && gapOf(state).gap >= 0;
  const sparesSteps = (state) => Boolean(state.dragging) && (covers(state) || Boolean(ownStrip(state)?.awaited));

  // Two texts that differ only in their numbers are blended number by number. Otherwise it is `either`.
  function blendedText(one, other, weight, either) {
    if (!one || !other || one.replace(NUMBER, "#") !== other.replace(NUMBER, "#")) return either;
    const others = other.match(NUMBER);
    return one.replace(NUMBER, (text, place) => {
      const ends = [text, others.shift()];
      if (ends[0] === ends[1]) return text;
      const [from, to] = ends.map((end) => Number(end.replaceAll(",", "").replace("−", "-")));
      const size = Math.abs(from) + Math.abs(to);
      const isWhole = !/\.\d/.test(ends.join()) && size < 200;
      const digits = one[place + text.length] === "%" && size < 190 ? 2 : 3;
      const rounding = isWhole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
      const blend = (from + weight * (to - from)).toLocaleString("en", rounding);
      return blend.replace("-", "−") + text.match(/[.,]*$/)[0];
    });
  }

  // What stands at the slider's value. Its words and tone are those of the worse neighbour, and so is all else
  // where a tipping point lies between the two.
  function previewAt(state) {
    if (!covers(state)) return null;
    const { strip } = state;
    const { gap, value } = gapOf(state);
    const [below, above] = strip.knots.slice(gap, gap + 2);
    const share = (value - strip.values[gap]) / (strip.values[gap + 1] - strip.values[gap]);
    const order = TONES.indexOf(above.tone) - TONES.indexOf(below.tone) || share - 0.5;
    const worse = order > 0 ? above : below;
    const [one, other] = strip.smooth[gap] ? [below, above] : [worse, worse];
    const tiles = worse.tiles.map((tile, i) => {
      const blended = (part, either) => blendedText(one.tiles[i]?.[part], other.tiles[i]?.[part], share, either);
      const value = `≈${blended("value", tile.value)}`;
      // A remark that differs in words, as between a gain and a loss, may be false of the blend.
      return {
        ...tile,
        value,
        remark: blended("remark", one === other ? tile.remark : "\u00a0"),
        change: blended("change", ""),
      };
    });
    const headline = blendedText(one.headline, other.headline, share, worse.headline);
    return { strip, one, other, share, tone: worse.tone, headline, tiles };
  }

  // It stands from the first move of a drag until the exact result has come.
  function usePreview() {
    const place = store.useStore((state) => state.previewing && covers(state) && gapOf(state).value + state.strip.key);
    return React.useMemo(() => (place ? previewAt(store.now()) : null), [place]);
  }

  function PreviewedVerdict({ height }) {
    const preview = usePreview();
    if (!preview) return null;
    const { tone, headline, tiles, strip } = preview;
    return h(
      "div",
      { className: "preview", style: { minHeight: height } },
      h(
        "div",
        { id: "verdict", className: `verdict ${tone}` },
        h("p", null, h("strong", null, headline), " ", strip.words.preview),
        tiles.length > 0 && h(fishery.Tiles, { tiles }),
      ),
    );
  }

  fishery.strips = { aiming, covers, sparesSteps, usePreview, PreviewedVerdict };
})(fishery);
