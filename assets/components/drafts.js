// What the editor keeps in the browser's tab: the unfinished draft, and the models that others have replaced.
(({ store, base, only, isOption }) => {
  const { createElement: h, useEffect } = React;
  const MOST_SHELVED = 4;
  const unstored = {}; // stands in where storage is switched off

  function read(name) {
    try {
      return JSON.parse(sessionStorage.getItem(base + name)) ?? unstored[name] ?? null;
    } catch {
      return unstored[name] ?? null;
    }
  }
  function write(name, value) {
    unstored[name] = value;
    try {
      sessionStorage.setItem(base + name, JSON.stringify(value));
    } catch {}
  }

  // A draft belongs to the text of the model that it was begun from.
  const stored = (text) => (read("draft")?.text === text ? read("draft").draft : null);
  const keep = (text, draft) => write("draft", draft && { text, draft });
  const reopen = () => store.update({ reopened: (store.now().reopened ?? 0) + 1 });

  function setShelf(shelf) {
    write("shelf", shelf);
    store.update({ shelf });
  }
  store.update({ shelf: read("shelf") ?? [] });

  // An untitled model is known by its first rate.
  function titleOf({ text, draft }) {
    try {
      const model = draft ?? JSON.parse(text);
      return String((draft?.more ?? model).title || Object.values(model.stocks)[0].rate);
    } catch {
      return "";
    }
  }

  // Puts the work that was last seen on the shelf, unless it is an untouched classic or a lesson's.
  function shelve({ keys }) {
    const held = read("held");
    write("held", null);
    if (!held) return;
    const work = { ...held, draft: stored(held.text) };
    keep(null, null);
    const hasValues = Object.keys(held.query).some((key) => !isOption(key) && key !== keys.model);
    if (!work.draft && (held.ofLesson || (held.classic && !hasValues))) return;
    const isOther = (one) => one.text !== work.text || JSON.stringify(one.draft) !== JSON.stringify(work.draft);
    setShelf([work, ...store.now().shelf.filter(isOther)].slice(0, MOST_SHELVED));
  }

  // The editor has made this text from the one that is held, so it replaces nothing.
  const succeed = (text) => write("held", { ...read("held"), text, ofLesson: false });

  // Whatever replaces the model (a lesson, a file, a link or another tab's equations), it is seen here.
  function useWatch(props) {
    const { keys, gallery } = props;
    const query = store.useStore((now) => (now.model === keys.tab ? now.query : null));
    useEffect(() => {
      if (!query) return;
      const text = query[keys.model] ?? gallery[0][1];
      const inLesson = keys.lesson in query;
      const last = read("held");
      if (last && (last.text !== text || (inLesson && !last.ofLesson))) shelve(props);
      const ofLesson = inLesson || Boolean(read("held")?.ofLesson);
      write("held", { text, query, ofLesson, classic: gallery.some(([, one]) => one === text) });
    }, [query]);
  }

  function Earlier(props) {
    const { keys, words } = props;
    const shelf = store.useStore((now) => now.shelf);
    function restore(work) {
      setShelf(shelf.filter((one) => one !== work));
      shelve(props);
      keep(work.text, work.draft);
      const { query } = store.now();
      const edit = work.draft || keys.edit in query ? "1" : null;
      const kept = only(work.query, (key) => !key.startsWith(keys.lesson) && key !== keys.projector);
      const gone = Object.keys(query).filter((key) => key !== keys.projector);
      const set = { ...Object.fromEntries(gone.map((key) => [key, null])), ...kept };
      store.go({ set: { ...set, [keys.model]: work.text, [keys.edit]: edit } });
      reopen();
    }
    function button(work, key) {
      const title = titleOf(work);
      const label = title ? words.back.replace("{title}", () => title) : words.backToUntitled;
      return h("button", { key, type: "button", className: "quiet", onClick: () => restore(work) }, `↩ ${label}`);
    }
    return shelf.length ? h("div", { className: "earlier" }, shelf.map(button)) : null;
  }

  fishery.drafts = { stored, keep, reopen, shelve, succeed, useWatch };
  fishery.Earlier = Earlier;
})(fishery);
