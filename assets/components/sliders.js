// Sliders with a box for an exact value.
// Dash's own slider has no accessible name and no log scale, and snaps typed values to its step.
(({ store, say, fields }) => {
  const { createElement: h, useState, useRef, useId } = React;
  const { Box, useKey, useProblem, complaint } = fields;
  const NOTCHES = 200;
  const PULL = 0.012; // of a slider
  const STILL = 600; // milliseconds
  const plain = (value) => (value > 0 && value < 1e-4 ? value.toExponential() : String(value));
  const notches = (min) => ({ min, max: NOTCHES, step: 1 });

  // A slider is being dragged until it is let go, or held still. By keyboard, that is from its second step.
  let still = null;
  function rest() {
    clearTimeout(still);
    still = null;
    if (store.now().dragging) store.update({ dragging: false });
  }
  function moved() {
    if (still && !store.now().dragging) store.update({ dragging: true });
    clearTimeout(still);
    still = setTimeout(rest, STILL);
  }
  addEventListener("pointerdown", ({ target }) => {
    if (target.type === "range") still ??= setTimeout(rest, STILL);
  });
  addEventListener("pointerup", rest);

  // One drag, or one burst of keys, is one step for the Back button.
  let lastChange = Number.NEGATIVE_INFINITY;
  let held = false;
  for (const kind of ["pointerdown", "pointerup", "pointercancel"]) {
    addEventListener(kind, () => {
      held = kind === "pointerdown";
      lastChange = Number.NEGATIVE_INFINITY;
    });
  }
  function step() {
    const goesOn = held ? Number.isFinite(lastChange) : performance.now() - lastChange < 2 * STILL;
    if (!goesOn) store.beginStep();
    lastChange = performance.now();
  }

  // The range input's attributes, and the way between its positions and values.
  function positions({ low, high, logFrom, root, step }) {
    if (logFrom) {
      const decades = Math.log10(high / logFrom);
      return {
        range: notches(low < logFrom ? -1 : 0),
        place: (value) => (value < logFrom ? -1 : (NOTCHES * Math.log10(value / logFrom)) / decades),
        value: (place) => (place < 0 ? low : +(logFrom * 10 ** ((decades * place) / NOTCHES)).toPrecision(3)),
      };
    }
    if (root) {
      return {
        range: notches(0),
        place: (value) => NOTCHES * Math.sqrt(Math.max(value - low, 0) / (high - low)),
        value: (place) => +(low + +((high - low) * (place / NOTCHES) ** 2).toPrecision(3)).toPrecision(12),
      };
    }
    const power = 10 ** Math.floor(Math.log10((high - low) / NOTCHES));
    const round = +(power * [5, 2, 1].find((n) => n * power <= (1.001 * (high - low)) / NOTCHES)).toPrecision(1);
    return { range: { min: low, max: high, step: step ?? round }, place: (value) => value, value: (place) => place };
  }

  // Adds `share`, which says how far along the slider a value lies.
  function track(scale) {
    const { range, place, value } = positions(scale);
    const share = (level) => Math.min(1, Math.max(0, (place(level) - range.min) / (range.max - range.min)));
    return { range, place, value, share };
  }

  // A value past the end of the slider stretches it, so that a drag starts from there.
  function useTrack(scale, current, atDefault) {
    const high = useRef(scale.high);
    if (atDefault) high.current = scale.high;
    if (current > high.current && current < 1e15 && !scale.closed) high.current = 2 * current;
    return track({ ...scale, high: high.current });
  }

  function Control(props) {
    const { id, title, text, current, commit, along, problem, unit = "", described, target, aiming, children } = props;
    // Near a lesson's target, the slider takes that very value, which no notch need hold.
    function valueAt(place) {
      const { min, max, step } = along.range;
      const isNear =
        target !== undefined && Math.abs(place - along.place(target)) <= Math.max(step, PULL * (max - min));
      const isLeaving = current === target && place !== along.place(target) && !held;
      return isNear && !isLeaving ? target : along.value(place);
    }
    return h(
      React.Fragment,
      null,
      h(Box, {
        value: text,
        commit,
        inputMode: "decimal",
        "aria-label": say("exact", { name: title }),
        "aria-invalid": Boolean(problem),
        "aria-describedby": problem ? `${id}problem` : described,
      }),
      children,
      h("input", {
        id,
        type: "range",
        ...along.range,
        ...aiming,
        value: along.place(current),
        "aria-valuetext": `${current} ${unit}`,
        "aria-describedby": described,
        onChange(event) {
          // Letting go repeats the nearest notch, which need not be the value.
          if (event.nativeEvent.type === "change") return;
          moved();
          commit(plain(valueAt(+event.target.value)));
        },
      }),
      complaint(`${id}problem`, problem),
    );
  }

  // One key of the address.
  function Slider({ name, label, symbol, unit, help, fallback, scale, baseline, spread }) {
    const id = useId();
    const text = useKey(name);
    const problem = useProblem(name);
    const target = store.useStore((state) => (state.target?.name === name ? state.target.to : undefined));
    const typed = Number.parseFloat((text ?? "").replace(",", ".")) / (text?.includes("%") ? 100 : 1);
    const current = Number.isFinite(typed) ? typed : fallback;
    const along = useTrack(scale, current, text === undefined);
    function commit(next) {
      const { query } = store.now();
      // Under measures, the effort that the slider leaves is today's, which policies go on being compared with.
      const anchors = baseline && (query.changes || query.rules) && !(baseline in query) && !problem;
      step();
      store.update({ moved: name });
      store.set({
        ...(anchors && { [baseline]: plain(current) }),
        [name]: next.trim() && +next === fallback ? null : next,
      });
    }
    function reset() {
      commit(plain(fallback));
      document.getElementById(id).focus();
    }
    const title = symbol ? `${label} ${symbol}` : label;
    const resetting = say("reset", { name: title, value: plain(fallback) });
    const undo = { type: "button", className: "undo", title: resetting, "aria-label": resetting, onClick: reset };
    const spoken = say("spread", { name: title });
    const order = { "data-go": JSON.stringify(spread), "data-reveal": "spread" };
    const paths = { type: "button", className: "spread", title: spoken, "aria-label": spoken, ...order };
    const described = `${id}help`;
    const aiming = fishery.strips.aiming(name);
    return h(
      "div",
      { className: text === undefined ? "slider" : "slider changed", "data-key": name },
      h("label", { htmlFor: id }, label, " ", symbol && h("i", null, symbol)),
      h("span", { className: "extras" }, text !== undefined && h("button", undo, "↺"), spread && h("button", paths)),
      h(
        Control,
        { id, title, text: text ?? plain(fallback), current, commit, along, problem, unit, described, target, aiming },
        h(fishery.Ladder, { name, share: along.share }),
        target !== undefined &&
          h("span", { className: "target" }, h("i", { style: { left: `${100 * along.share(target)}%` } })),
      ),
      h("p", { id: described, className: "help" }, help, " ", h("i", null, `(${unit})`)),
    );
  }

  function measuresIn(text) {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  // One number of one measure, inside the JSON of the key `name`. It shows `factor` times the number, plus `offset`.
  // A change's `length` is from its `from` to its `until`, and stays as `from` is moved.
  // The key `marks` notes that the user has set the number herself.
  function MeasureSlider({ name, place, field, parameter, label, scale, factor = 1, offset = 0, marks }) {
    const id = useId();
    const measures = measuresIn(useKey(name));
    const [refused, setRefused] = useState(null);
    const measure = measures?.[place] ?? {};
    const holder = (parameter ? measure.parameters : measure) ?? {};
    const length = measure.until - measure.from;
    const current =
      +((field === "length" && !parameter ? length : holder[field]) * factor + offset).toPrecision(9) || 0;
    const along = useTrack(scale, current);
    function commit(text) {
      const number = text.trim() && !/,\d{3}\b/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
      const usable =
        Number.isFinite(number) && number >= 0 && !(scale.closed && (number < scale.low || number > scale.high));
      setRefused(usable ? null : text);
      if (!usable || !measures?.[place]) return;
      const value = (number - offset) / factor;
      if (!parameter && field === "length") measure.until = measure.from + value;
      else holder[field] = value;
      if (!parameter && field === "from" && length) measure.until = value + length;
      step();
      store.set({ [name]: JSON.stringify(measures), ...(marks && { [marks]: "1" }) });
    }
    const problem = refused !== null && say(scale.closed ? "notWithin" : "notANumber", scale);
    return h(
      "div",
      { className: "slider" },
      h("label", { htmlFor: id }, label),
      h(
        Control,
        { id, title: label, text: refused ?? plain(current), current, commit, along, problem },
        h("span", { className: "shading" }),
      ),
    );
  }

  Object.assign(fishery, { Slider, MeasureSlider, track });
})(fishery);
