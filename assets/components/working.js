// A button that copies a text. A page on plain HTTP has no clipboard, so the text is then shown, selected.
(() => {
  const { createElement: h, useState } = React;

  function CopyText({ label, done, text }) {
    const [last, setLast] = useState({});
    async function onClick() {
      try {
        await navigator.clipboard.writeText(text);
        setLast({ text, copied: true });
      } catch {
        setLast({ text, copied: false });
      }
    }
    if (last.text === text && !last.copied) {
      const onFocus = ({ target }) => target.select();
      return h("textarea", { readOnly: true, autoFocus: true, rows: 6, value: text, "aria-label": label, onFocus });
    }
    const props = { type: "button", className: "plain", "aria-live": "polite", onClick };
    return h("button", props, last.text === text ? done : label);
  }

  fishery.CopyText = CopyText;
})();
