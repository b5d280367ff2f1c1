// Buttons that copy a text. A page on plain HTTP has no clipboard, so the text is then shown, selected.
(({ store }) => {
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
      const shown = { readOnly: true, autoFocus: true, value: text, "aria-label": label, onFocus };
      return text.includes("\n") ? h("textarea", { ...shown, rows: 6 }) : h("input", { ...shown, type: "text" });
    }
    const props = { type: "button", className: "plain", "aria-live": "polite", onClick };
    return h("button", props, last.text === text ? done : label);
  }

  function CopyLink(props) {
    return h(CopyText, { ...props, text: store.useStore((state) => location.origin + store.link(state)) });
  }

  Object.assign(fishery, { CopyText, CopyLink });
})(fishery);
