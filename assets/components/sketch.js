// The first chart during a drag, drawn directly from a strip: plotly.js would take several frames for each redraw.
(() => {
  const { createElement: h } = React;
  const POINTS = 160;
  const HEADROOM = 1.12;
  const MARGIN = { left: 60, right: 12, top: 8, bottom: 44 };
  const LINE_OF_TEXT = 15;
  const mixed = (one, other, share) => one + share * (other - one);

  // One stock's levels at rising times. Past its last point a path is at rest, unless it `swings`.
  function sampled({ times, levels }, stock, wanted, swings) {
    let i = 1;
    return wanted.map((time) => {
      while (i < times.length - 1 && times[i] < time) i += 1;
      const share = (time - times[i - 1]) / (times[i] - times[i - 1] || 1);
      if (swings && share > 1.001) return Number.NaN;
      return mixed(levels[stock][i - 1], levels[stock][i], Math.min(share, 1));
    });
  }

  // Two cycles are first stretched to one period, or their swings would cancel out.
  function blendedLines({ strip, one, other, share }, times) {
    const period = one.period && other.period && mixed(one.period, other.period, share);
    const own = (knot) => (period ? times.map((time) => (time * knot.period) / period) : times);
    return strip.stocks.map((_, stock) => {
      const [from, to] = [one, other].map((knot) => sampled(knot, stock, own(knot), period));
      return from.map((level, i) => mixed(level, to[i], share)).filter(Number.isFinite);
    });
  }

  function ticks(high, most) {
    const power = 10 ** Math.floor(Math.log10(high / most));
    const step = power * [1, 2, 5, 10].find((size) => size * power * most >= high);
    return Array.from({ length: Math.floor(high / step + 1e-9) + 1 }, (_, i) => +(i * step).toPrecision(6));
  }

  // Heights for the lines' names, from the lowest line up, so that none covers another.
  function apart(heights) {
    const placed = [...heights];
    const order = heights.map((_, i) => i).sort((a, b) => heights[b] - heights[a]);
    order.slice(1).forEach((stock, i) => {
      placed[stock] = Math.min(heights[stock], placed[order[i]] - LINE_OF_TEXT);
    });
    return placed.map((height) => Math.max(height, LINE_OF_TEXT));
  }

  function Sketch({ preview, width, height }) {
    const { strip, one, other, share } = preview;
    const { years } = share < 0.5 ? one : other;
    const count = one.period ? 3 * POINTS : POINTS;
    const times = Array.from({ length: count + 1 }, (_, i) => years * (i / count) ** (one.period ? 1 : 1.5));
    const lines = blendedLines(preview, times);
    const faint = strip.baseline ? strip.stocks.map((_, stock) => sampled(strip.baseline, stock, times)) : [];
    const top = HEADROOM * Math.max(...lines.flat(), ...faint.flat()) || 1;
    const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    const x = (time) => mixed(MARGIN.left, right, time / years);
    const y = (level) => mixed(bottom, MARGIN.top, level / top);
    const text = (key, words, place) => h("text", { key, ...place }, words);
    const across = (level) => `M${MARGIN.left} ${y(level)}H${right}`;
    function line(kind, levels, stock) {
      const { color, dash } = strip.stocks[stock];
      const d = `M${levels.map((level, i) => `${x(times[i]).toFixed(1)} ${y(level).toFixed(1)}`).join("L")}`;
      return h("path", { key: kind + stock, className: `${kind} ${dash}`, d, stroke: color });
    }
    const [levelTicks, yearTicks] = [ticks(top, 5), ticks(years, 6)];
    const named = apart(lines.map((levels) => y(levels.at(-1)) - 5));
    const short = (level) => level.toLocaleString("en", { notation: level >= 1e5 ? "compact" : "standard" });
    return h(
      "svg",
      { className: "sketch", width, height, "aria-hidden": true },
      h("path", {
        className: "grid-lines",
        d: [...levelTicks.map(across), ...yearTicks.map((year) => `M${x(year)} ${MARGIN.top}V${bottom}`)].join(""),
      }),
      levelTicks.map((level) => text(level, short(level), { x: MARGIN.left - 4, y: y(level) + 4, textAnchor: "end" })),
      yearTicks.map((year) => text(year, strip.firstYear + year, { x: x(year), y: bottom + 16, textAnchor: "middle" })),
      text("time", strip.words.time, { x: x(years / 2), y: height - 8, textAnchor: "middle" }),
      text("stock", strip.words.stock, { transform: `translate(14 ${y(top / 2)}) rotate(-90)`, textAnchor: "middle" }),
      strip.stocks.map(({ color }, stock) => {
        const limit = mixed(one.limits[stock], other.limits[stock], share);
        return limit > 0 && h("path", { key: stock, className: "limit", d: across(limit), stroke: color });
      }),
      faint.map((levels, stock) => line("faint", levels, stock)),
      lines.map((levels, stock) => line("level", levels, stock)),
      strip.stocks.map(({ label, color }, i) =>
        text(i, label, { x: right, y: named[i], textAnchor: "end", style: { fill: color } }),
      ),
    );
  }

  fishery.Sketch = Sketch;
})();
