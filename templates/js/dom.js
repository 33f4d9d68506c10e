// What the other modules need from the document.

/**
 * An element that the templates always write.
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function one(root, selector) {
  const found = root.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function all(root, selector) {
  return [...root.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/**
 * @param {EventTarget | null} target
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export function around(target, selector) {
  const found = target instanceof Element ? target.closest(selector) : null;
  return found instanceof HTMLElement ? found : null;
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children Strings become text.
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** A class that one set of elements has at a time. */
export class Highlight {
  /** @type {Element[]} */
  #elements = [];
  #name;

  /** @param {string} name */
  constructor(name) {
    this.#name = name;
  }

  /** @param {Element[]} elements */
  set(elements) {
    for (const element of this.#elements) element.classList.remove(this.#name);
    for (const element of elements) element.classList.add(this.#name);
    this.#elements = elements;
  }
}

/**
 * Scrolls `box`, and nothing around it, until it shows `element`.
 * @param {Element} box
 * @param {Element} element
 */
export function revealWithin(box, element) {
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  box.scrollBy(
    shortfall(inner.left, inner.right, outer.left, outer.right),
    shortfall(inner.top, inner.bottom, outer.top, outer.bottom),
  );
}

/**
 * How far to scroll to bring a stretch into a range, with some air. Its start matters most.
 * @param {number} start
 * @param {number} end
 * @param {number} low
 * @param {number} high
 */
export function shortfall(start, end, low, high) {
  const air = 32;
  if (start < low) return start - low - air;
  return end > high ? Math.max(0, Math.min(end - high + air, start - low - air)) : 0;
}
