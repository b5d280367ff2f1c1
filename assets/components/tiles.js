// The verdict's numbers. They change at every step of a drag, so they are one component and not thirty of Dash's.
(() => {
  const { createElement: h } = React;

  function Tile({ label, value, remark, change, colour, dashed, tone, mark, against }) {
    const swatch = colour && h("i", { style: { borderTop: `3px ${dashed ? "dashed" : "solid"} ${colour}` } });
    return h(
      "li",
      { className: tone },
      h("span", { className: "label", title: label }, swatch, label),
      h("span", { className: "value" }, h("b", null, value), " ", change && h("small", { title: against }, change)),
      h("span", { className: "remark" }, mark && `${mark} `, remark),
    );
  }

  fishery.Tiles = ({ tiles, against }) =>
    h(
      "ul",
      { className: "figures", "aria-live": "off" },
      tiles.map((tile) => h(Tile, { key: tile.label, against, ...tile })),
    );
})();
