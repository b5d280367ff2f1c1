// The state of the page is its address: the tab is the path, and everything else is the query.
// Dash loads the folders, and the scripts in each, in alphabetical order, so this one comes first.
window.fishery = (() => {
  const json = (id) => JSON.parse(document.getElementById(id).textContent);
  const settings = json("settings");
  const base = json("_dash-config").requests_pathname_prefix;
  const LONGEST_QUERY = 7000; // servers refuse longer request lines, so a longer one goes after the #, as records do
  const TRACKING = /^(utm_.*|fbclid|gclid|igshid|mc_[ce]id)$/; // added to links by mail and chat programs
  const CARRIED = ["view", "view.projector"]; // from tab to tab
  const PRESET = "view.preset"; // the one that the scenario was made from
  const MODEL = "model"; // a typed model, which outlasts a reset of its values
  const listeners = new Set();

  const isOption = (key) => key.split(".")[0] === "view";
  const only = (query, test) => Object.fromEntries(Object.entries(query).filter(([key]) => test(key)));
  const say = (word, gaps = {}) => settings.words[word].replace(/{(\w+)}/g, (_, name) => gaps[name]);

  function fromLocation() {
    const name = location.pathname.slice(base.length).replace(/\/$/, "");
    const text = location.hash.startsWith("#?") ? location.hash.slice(1) : location.search;
    const query = only(Object.fromEntries(new URLSearchParams(text)), (key) => !TRACKING.test(key));
    return { model: name in settings.models ? name : Object.keys(settings.models)[0], query };
  }

  function link({ model, query }) {
    const text = new URLSearchParams(query).toString().replaceAll("%2C", ",");
    return base + model + (text && (text.length > LONGEST_QUERY || model === settings.stock.tab ? "#?" : "?") + text);
  }

  // `panels` holds each panel's problems, and whether it is current. Only `model` and `query` are in the address.
  let state = { ...fromLocation(), panels: {}, files: {}, edition: 0, offline: false };
  function update(changes) {
    state = { ...state, ...changes };
    listeners.forEach((listener) => listener());
  }
  function subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }
  const useStore = (select) => React.useSyncExternalStore(subscribe, () => select(state));

  function remembered(model) {
    try {
      return JSON.parse(sessionStorage.getItem(base + model)) ?? {};
    } catch {
      return {};
    }
  }

  // Browsers limit how often a page may rewrite its address, so it is written in batches, and not during a drag.
  let pause = null;
  function record() {
    if (location.href !== new URL(link(state), location).href) history.replaceState(null, "", link(state));
    document.title = say("title", { tab: settings.models[state.model] });
    try {
      sessionStorage.setItem(base + state.model, JSON.stringify(state.query));
    } catch {} // storage is switched off: tabs then open at their defaults
  }
  function recordSoon() {
    if (pause) return;
    if (!state.dragging) record();
    pause = setTimeout(() => ((pause = null), state.dragging ? recordSoon() : record()), 350);
  }

  // Where an order leads. `set` holds keys to change, or with null to remove; `fresh` clears the scenario,
  // and `clear` the keys that begin in those ways. If the key `resumes` is set already, the work there is taken up as it is.
  function destination({ model, set = {}, fresh = false, clear = [], resumes }) {
    const stays = !model || model === state.model;
    const from = stays ? state.query : { ...remembered(model), ...Object.fromEntries(CARRIED.map((key) => [key, state.query[key] ?? null])) };
    if (resumes && from[resumes] === set[resumes]) return destination({ model, set: only(set, isOption) });
    const kept = only(from, (key) => !clear.some((start) => key.startsWith(start)));
    const query = { ...(fresh ? only(kept, (key) => key === MODEL || (isOption(key) && key !== PRESET)) : kept), ...set };
    return { model: model || state.model, query: only(query, (key) => query[key] !== null) };
  }

  // A step that the Back button undoes.
  function go(order) {
    record();
    const next = destination(order);
    if (link(next) !== link(state)) history.pushState(null, "", link(next));
    if (next.model !== state.model || next.query.view !== state.query.view) scrollTo(0, 0);
    update({ ...next, ...((order.fresh || next.model !== state.model) && { moved: null }) });
    record();
  }

  // Keeps the present address for Back, before a run of changes that rewrite it.
  function beginStep() {
    record();
    history.pushState(null, "", link(state));
  }

  function set(changes) {
    update(destination({ set: changes }));
    recordSoon();
  }

  addEventListener("popstate", () => (update(fromLocation()), record()));
  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-go]");
    // What a button does was worked out with its panel, so it must wait while that is out of date.
    if (button?.closest('.panel[aria-busy="true"]:not(.provisional), .panel > .stale')) return;
    if (button) go(JSON.parse(button.dataset.go));
    if (button?.dataset.focus) document.getElementById(button.dataset.focus)?.focus({ preventScroll: true }); // the button is about to go
    const shown = button?.dataset.reveal;
    if (shown) setTimeout(() => document.getElementById(shown)?.scrollIntoView({ block: "center" }), 100);
    if (!target.isConnected) return; // the link that saves a download
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(target) && !button;
  });
  addEventListener("fishery-opened", () => {
    for (const menu of document.querySelectorAll("details.menu[open]")) (menu.open = false), menu.firstChild.focus();
  });
  addEventListener("keydown", ({ key, target }) => {
    const menu = key === "Escape" && target.closest?.("details.menu[open]");
    if (menu) (menu.open = false), menu.firstChild.focus();
  });
  // Files stay with their browser tab, so a bare address must not part them from the answers about them.
  if (state.model === settings.stock.tab && !Object.keys(state.query).length) state.query = remembered(state.model);
  record();

  const store = { now: () => state, update, useStore, go, set, beginStep, destination, link };
  return { settings, base, say, only, isOption, MODEL, store };
})();
