// One sheet: keeps its elements in step with Python's marks, glides them, and rings the lit ones.

import {
  dressElement,
  isTouchable,
  newElement,
  placeElement,
  same,
  setAttributes,
  setText,
  svgElement,
} from "./marks.js";

/** @import { Mark, SheetData } from "./types.js" */

/**
 * A mark on the page. It is at `now`, on its way from `from` to the mark's place.
 * @typedef {object} Drawn
 * @property {Mark} mark
 * @property {SVGElement} element
 * @property {number[]} from
 * @property {number[]} now
 * @property {number} place Its number among the sheet's marks.
 * @property {boolean} lit
 * @property {SVGElement} [ring]
 */

export class Sheet {
  constructor() {
    this.root = document.createElement("div");
    this.title = document.createElement("div");
    this.title.className = "gcmc-title";
    this.svg = svgElement("svg");
    this.layer = svgElement("g");
    // A lit line glows from behind, so that it does not cover the labels at its ends.
    this.glows = svgElement("g");
    this.rings = svgElement("g");
    for (const group of [this.glows, this.rings])
      setAttributes(group, { class: "gcmc-rings", "aria-hidden": true });
    this.svg.append(this.glows, this.layer, this.rings);
    this.root.append(this.title, this.svg);
    this.width = 1;
    /** @type {Map<string | number, Drawn>} */
    this.drawn = new Map();
    /** @type {Drawn[]} */
    this.moving = [];
  }

  /**
   * @param {SheetData} data
   * @param {number[][]} scales
   * @param {boolean} glides
   */
  show(data, scales, glides) {
    this.width = data.width;
    setText(this.title, data.title);
    setAttributes(this.title, { title: data.title });
    const viewBox = `0 0 ${data.width} ${data.height}`;
    setAttributes(this.svg, { viewBox, role: "group", "aria-label": data.title });
    this.moving = [];
    const before = this.drawn;
    this.drawn = new Map();
    let [unnamed, place, ordered] = [0, 0, true];
    for (const mark of data.marks) {
      const name = mark.key ?? unnamed++;
      let drawn = before.get(name);
      if (drawn?.mark.kind === mark.kind) {
        before.delete(name);
        if (mark !== drawn.mark) dressElement(drawn.element, mark, drawn.mark, scales);
      } else {
        drawn = { mark, element: newElement(mark), from: [], now: [], place: -1, lit: false };
        dressElement(drawn.element, mark, undefined, scales);
      }
      ordered &&= drawn.place === place;
      drawn.place = place++;
      this.drawn.set(name, drawn);
      this.move(drawn, mark, glides);
    }
    for (const gone of before.values()) {
      gone.element.remove();
      gone.ring?.remove();
    }
    if (!ordered) this.stack();
    if (!this.layer.querySelector("[tabindex='0']"))
      this.touchable()[0]?.element.setAttribute("tabindex", "0");
  }

  /** Put the elements in the order of their marks. */
  stack() {
    let next = this.layer.firstChild;
    for (const { element } of this.drawn.values()) {
      if (element === next) next = next.nextSibling;
      else this.layer.insertBefore(element, next);
    }
  }

  /**
   * Send an element to the place of its new mark. Only a mark with a key glides there.
   * @param {Drawn} drawn
   * @param {Mark} mark
   * @param {boolean} glides
   */
  move(drawn, mark, glides) {
    const turned = mark.upright !== drawn.mark.upright;
    drawn.mark = mark;
    drawn.from = drawn.now;
    if (!turned && same(mark.at, drawn.now)) return;
    if (!glides || mark.key === undefined || drawn.now.length !== mark.at.length)
      this.place(drawn, mark.at);
    else this.moving.push(drawn);
  }

  /**
   * @param {Drawn} drawn
   * @param {number[]} at
   */
  place(drawn, at) {
    placeElement(drawn.element, drawn.mark, at, drawn.now);
    drawn.now = at;
    if (drawn.ring) placeElement(drawn.ring, drawn.mark, at, [], 2.5);
  }

  /** @param {number} share How much of the way the moving marks have gone, from 0 to 1. */
  glide(share) {
    for (const drawn of this.moving) {
      const at = drawn.mark.at.map((c, k) => c + (drawn.from[k] - c) * (1 - share));
      this.place(drawn, at);
    }
    if (share === 1) this.moving = [];
  }

  /** @param {Set<string>} tags */
  light(tags) {
    for (const drawn of this.drawn.values()) {
      const { mark } = drawn;
      const lit = Boolean(mark.tags?.some((tag) => tags.has(tag)));
      if (lit !== drawn.lit) drawn.lit = drawn.element.classList.toggle("gcmc-lit", lit);
      if (lit && !drawn.ring && !mark.hidden && mark.kind !== "text") {
        drawn.ring = (mark.kind === "line" ? this.glows : this.rings).appendChild(newElement(mark));
        this.place(drawn, drawn.now);
      } else if (!lit && drawn.ring) {
        drawn.ring.remove();
        drawn.ring = undefined;
      }
    }
  }

  /** The marks that answer the reader, in order. */
  touchable() {
    return [...this.drawn.values()].filter((drawn) => isTouchable(drawn.mark));
  }

  /** @param {EventTarget | null} target */
  find(target) {
    return target instanceof Node
      ? this.touchable().find((drawn) => drawn.element.contains(target))
      : undefined;
  }
}
