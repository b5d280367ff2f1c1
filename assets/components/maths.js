// Typeset equations, as MathML.
(() => {
  const { createElement: h } = React;

  // An element is its tag and then its children. See layouts/features/editor/typeset.py.
  function element(node, key) {
    if (typeof node === "string") return node;
    const [tag, className] = node[0].split(".");
    return h(
      tag,
      { key, className, stretchy: className === "fence" ? "false" : undefined },
      node.slice(1).map(element),
    );
  }
  fishery.Maths = ({ tree }) => h("math", { displaystyle: "true" }, element(tree));
})();
