// Colours for the light and dark themes, and the styles that all plots share.

import { clamp } from "./numbers.js";

const LIGHT = {
  s: "#1f63b5",
  g: "#1a8645",
  haze: "#1a864555",
  warm: "#b86500",
  red: "#c23b32",
  grey: "#6e6e6e",
  paper: [255, 255, 255],
};
const DARK = {
  s: "#72b0ff",
  g: "#52d487",
  haze: "#52d48755",
  warm: "#ffb347",
  red: "#ff8378",
  grey: "#a8a8a8",
  paper: [24, 28, 34],
};

export const SOLITARIOUS = { label: "solitarious", colour: "s", dash: [7, 4] };
export const GREGARIOUS = { label: "gregarious", colour: "g" };
export const GUIDE = { colour: "grey", dash: [2, 3] };

/** A colour "#rrggbb" as [red, green, blue]. */
export const channels = (hex) => [1, 3, 5].map((i) => Number.parseInt(hex.slice(i, i + 2), 16));

/** The colour that lies the fraction `share` of the way between two others. */
export function blend(from, to, share) {
  const way = clamp(share, 0, 1);
  const mix = (channel) => from[channel] + (to[channel] - from[channel]) * way;
  return [mix(0), mix(1), mix(2)]; // It runs for every pixel, where `map` is slow.
}

/** The host's text colour tells the theme, in the book and in JupyterLab alike. */
export function paletteFor(node) {
  const ink = getComputedStyle(node).color;
  const [red, green, blue] = ink.match(/[\d.]+/g).map(Number);
  const textIsPale = red + green + blue > 380;
  return { ...(textIsPale ? DARK : LIGHT), ink, isDark: textIsPale };
}
