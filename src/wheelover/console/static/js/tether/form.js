// The form that holds a rig. Each box is named for its place in the tether file, such as cables[1].length_m.
import { button, el, field, labelled, setOptions } from "../dom.js";

// A row is [key, label, hint]. One whose hint is a list is a vector, with a label for each of its three parts.
const AXES = ["Ahead", "Starboard", "Down"];
const WATER = [
  ["heading_deg", "Heading, °", "0"], ["water_depth_m", "Water depth, m", "deep"],
  ["water_density_kg_m3", "Density, kg/m³", "1025"],
];
const BULK = [
  ["weight_in_water_n", "Weight in water, N", "0"], ["drag_coefficient", "Drag coefficient", "none"],
  ["volume_m3", "Volume, m³", "none"],
];
const LIMITS = [
  ["max_thrust_n", "Most thrust, N", ["Ahead", "Sideways", "Vertical"]], ["max_power_kw", "Most power, kW", "no limit"],
  ["thruster_area_m2", "Thruster area, m²", "assumed"], ["thruster_efficiency", "Efficiency, 0 to 1", "assumed"],
];
const CABLE = [
  ["length_m", "Length, m"], ["diameter_m", "Diameter, m"], ["weight_in_water_n_m", "Weight in water, N/m"],
  ["working_load_n", "Working load, N", "no limit"],
];
const CABLE_MORE = [
  ["normal_drag", "Normal drag", "1.2"], ["tangential_drag", "Tangential drag", "0.02"],
  ["least_bend_radius_m", "Least bend radius, m", "no limit"],
];
const BODY = [...BULK, ["position_m", "Held at, m (blank if it hangs free)", AXES]];
const LAYER = [["depth_m", "Depth, m"], ["speed_ms", "Speed, m/s"], ["set_deg", "Sets to, °"]];
const PLACINGS = [
  ["position_m", "Her place from the tow point, m"], ["from_depressor_m", "Her place from the depressor, m"],
  ["force_n", "The cable's force on her, N"],
];

const group = (name, title, ...parts) => el("fieldset", { name }, el("legend", {}, title), parts);

function vector(name, labels, values = []) {
  return el("div", { class: "three" }, labels.map((label, i) => field(label, `${name}[${i + 1}]`, values[i] ?? "")));
}

function boxes(prefix, rows, values) {
  return el("div", { class: "fields" }, rows.map(([key, label, hint]) =>
    Array.isArray(hint)
      ? el("div", { class: "field wide" }, el("span", {}, label), vector(prefix + key, hint, values[key]))
      : field(label, prefix + key, values[key] ?? "", hint)));
}

export class RigForm {
  #fields = el("div");
  #placing = setOptions(el("select", { onchange: () => this.#edit(() => {}) }), PLACINGS);

  /** `changed()` is called on every edit. */
  constructor(changed) {
    this.changed = changed;
    const oninput = (event) => event.target.name && changed();
    this.node = el("form", { "aria-label": "Rig", oninput, onsubmit: (event) => event.preventDefault() }, this.#fields);
  }

  /** The tables of the tether file, with each value as it was typed. */
  get rig() {
    const rig = { current: [] };
    for (const { name, value } of this.#fields.querySelectorAll("input, textarea")) {
      const path = name.match(/\w+/g).map((part) => (/^\d/.test(part) ? part - 1 : part));
      const step = (table, key, i) => (table[key] ??= typeof path[i + 1] === "number" ? [] : {});
      path.slice(0, -1).reduce(step, rig)[path.at(-1)] = value;
    }
    return rig;
  }

  load(rig) {
    const open = new Set([...this.#fields.querySelectorAll("details[open]")].map((each) => each.dataset.of));
    const more = (of, words, ...parts) =>
      el("details", { "data-of": of, open: open.has(of) }, el("summary", {}, words), parts);
    const placing = PLACINGS.find(([key]) => rig.vehicle[key])[0];
    const layers = rig.current ?? [];
    this.#placing.value = placing;
    this.#fields.replaceChildren(
      boxes("", [["name", "Name"], ["speed_ms", "Speed, m/s"]], rig),
      more("water", "Heading, water and source", boxes("", WATER, rig),
        labelled("Source of the figures", el("textarea", { name: "source", rows: 2 }, rig.source ?? ""))),
      group("vehicle", "Vehicle",
        labelled("Given by", this.#placing), vector(`vehicle.${placing}`, AXES, rig.vehicle[placing]),
        more("vehicle", "Weight, drag and limits", boxes("vehicle.", [...BULK, ...LIMITS], rig.vehicle))),
      ...rig.cables.map((cable, i) => this.#cable(cable, i, rig.cables.length, more)),
      el("p", {}, this.#button("Add a cable", ({ cables }) => cables.push({ ...cables.at(-1), body: null }))),
      group("current", "Current",
        layers.map((layer, i) => this.#layer(layer, i)),
        el("p", {}, this.#button("Add a layer", ({ current }) => {
          const last = current.at(-1);
          current.push(last ? { ...last, depth_m: (Number(last.depth_m) || 0) + 50 } : { depth_m: 0, speed_ms: 0.3, set_deg: 90 });
        }))));
    this.changed();
  }

  #cable(cable, i, count, more) {
    const name = `cables[${i + 1}]`;
    const body = cable.body ? null : { weight_in_water_n: 100 };
    return group(name, `Cable ${i + 1}${i ? "" : ", from the ship"}`,
      boxes(`${name}.`, CABLE, cable),
      more(name, "Drag and bend", boxes(`${name}.`, CABLE_MORE, cable)),
      cable.body && group(`${name}.body`, "Depressor or float at its lower end", boxes(`${name}.body.`, BODY, cable.body)),
      el("div", { class: "row" },
        this.#button(cable.body ? "Remove its depressor or float" : "Add a depressor or float", ({ cables }) => (cables[i].body = body), `body ${i}`),
        count > 1 && this.#button(`Remove cable ${i + 1}`, ({ cables }) => cables.splice(i, 1))));
  }

  #layer(layer, i) {
    const remove = this.#button("×", ({ current }) => current.splice(i, 1));
    remove.ariaLabel = `Remove layer ${i + 1}`;
    const cells = LAYER.map(([key, label]) => field(label, `current[${i + 1}].${key}`, layer[key]));
    return el("div", { class: "layer" }, el("div", { class: "three" }, cells), remove);
  }

  #button(words, change, job = words) {
    return button(words, () => this.#edit(change), { "data-job": job });
  }

  /** Change the rig's structure, keeping what is typed, and the keyboard's place. */
  #edit(change) {
    const [rig, focused] = [this.rig, document.activeElement];
    const was = PLACINGS.find(([key]) => rig.vehicle[key])[0];
    const { [was]: place, ...rest } = rig.vehicle;
    rig.vehicle = { ...rest, [this.#placing.value]: place };
    change(rig);
    this.load(rig);
    const buttons = [...this.#fields.querySelectorAll("button")];
    const same = buttons.find((each) => each.dataset.job === focused.dataset.job);
    (focused.isConnected ? focused : same ?? buttons.at(-1)).focus({ preventScroll: true });
  }
}
