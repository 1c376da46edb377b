// On the built site, <locust-explorer> stands in for the notebook: it holds the values itself.

import { Explanation } from "./explanation.js";
import { completed, render } from "./explorer.js";
import { nameOnPage, queryFor, valuesFromLink } from "./sharing.js";

/** As much of anywidget's model as an explorer uses. */
function pageModel({ spec, values, onSave }) {
  const events = new EventTarget();
  return {
    get: (name) => (name === "_spec" ? spec : values[name]),
    set(name, value) {
      if (values[name] === value) return;
      values[name] = value;
      events.dispatchEvent(new Event(`change:${name}`));
    },
    on: (name, listener) => events.addEventListener(name, listener),
    off: (name, listener) => events.removeEventListener(name, listener),
    save_changes: onSave,
  };
}

const storageKey = (spec) => `${location.pathname}${location.search}#explorer-${nameOnPage(spec)}`;

function keepForBack(spec, values) {
  try {
    sessionStorage.setItem(storageKey(spec), queryFor(spec, values));
  } catch {
    // The reader has blocked storage, so Back will show the usual values.
  }
}

/** After Back or Forward, the values with which the reader left this page. Otherwise null. */
function keptValues(spec) {
  const [arrival] = performance.getEntriesByType("navigation");
  if (arrival?.type !== "back_forward") return null;
  try {
    const query = sessionStorage.getItem(storageKey(spec));
    return query === null ? null : valuesFromLink(spec, query);
  } catch {
    return null; // Storage is blocked, or holds values that no longer fit.
  }
}

class ExplorerElement extends HTMLElement {
  /** While a page is opening, an explorer waits if the browser is passing over its picture. */
  connectedCallback() {
    const picture = this.firstElementChild;
    if (picture?.checkVisibility?.() && !picture.checkVisibility({ contentVisibilityAuto: true })) {
      requestAnimationFrame(() => this.isConnected && this.connectedCallback());
    } else this.open();
  }

  open() {
    const spec = completed(JSON.parse(this.dataset.spec));
    const twins = document.querySelectorAll(`locust-explorer[id^="explorer-${spec.name}"]`);
    const place = Array.from(twins).indexOf(this) + 1;
    if (place > 1) spec.nameOnPage = `${spec.name}-${place}`;
    this.id = `explorer-${nameOnPage(spec)}`;
    const values = { ...spec.start };
    let message = "";
    try {
      Object.assign(values, keptValues(spec) ?? valuesFromLink(spec, location.search));
    } catch (problem) {
      if (!(problem instanceof Explanation)) throw problem;
      message = `This link could not be used, because ${problem.message}. `;
      message += "These are the usual values.";
    }
    // The picture for print was drawn for the starting values, and is wrong for any others.
    const markChanges = () => {
      const changed = queryFor(spec, values) !== queryFor(spec, spec.start);
      this.classList.toggle("lx-changed", changed);
    };
    markChanges();
    this.keep = () => keepForBack(spec, values);
    window.addEventListener("pagehide", this.keep);

    const model = pageModel({ spec, values, onSave: markChanges });
    const [page] = location.href.split(/[?#]/);
    this.close = render({ model, el: this, page, message });
    this.classList.add("lx-live");
  }

  disconnectedCallback() {
    window.removeEventListener("pagehide", this.keep);
    this.close?.();
  }
}

customElements.define("locust-explorer", ExplorerElement);
