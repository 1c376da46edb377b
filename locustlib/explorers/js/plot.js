// Draw one plot on a canvas. A plot is plain data:
//
//   plot    { x: axis, y: axis, series: [...], spans: [[from, to], ...], image, square, handle }
//           On a live plot, deedAt(x) may say what a tap does to the simulation.
//   axis    { label, range, log, ticks: [{ at, text }, ...] }
//   series  { label, x, y, colour, width, dash, dots, sizes, text, unclipped }
//   image   { columns, rows, colour(column, row, palette) }, with row 0 at the bottom
//   handle  { x, y, valuesAt(x, y) }, a point that the reader can drag

import { element } from "./dom.js";
import { brief, clamp, roundStep, wholeNumbers } from "./numbers.js";

const MARGIN = { left: 60, right: 14, top: 8, bottom: 40 };
const FAR_AWAY = 1e5; // pixels; a canvas draws lines to farther points badly

/** The range of the axis `key`, which is "x" or "y": as given, or else fitted to the data. */
function rangeOf(plot, key) {
  if (plot[key].range) return plot[key].range;
  const values = plot.series.flatMap((series) => Array.from(series[key]));
  const low = Math.min(...values);
  const high = Math.max(...values);
  const pad = key === "y" ? 0.06 * (high - low) : 0;
  return high > low ? [low - pad, high + pad] : [low - 1, high + 1];
}

function powersOfTen([low, high], most) {
  const first = Math.ceil(Math.log10(low));
  const final = Math.floor(Math.log10(high));
  const stride = Math.ceil((final - first + 1) / most);
  const strides = Math.floor((final - first) / stride);
  return wholeNumbers(0, strides).map((i) => 10 ** (final - i * stride));
}

function roundNumbers([low, high], most) {
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - 1e-9);
  const final = Math.floor(high / step + 1e-9);
  return wholeNumbers(first, final).map((i) => i * step);
}

function ticksOf(axis, range, most) {
  if (axis.ticks) return axis.ticks;
  const places = axis.log ? powersOfTen(range, most) : roundNumbers(range, most);
  return places.map((at) => ({ at, text: brief(at) }));
}

/** Converts between an axis's values and the pixels `from` to `to`. */
function makeScale({ range, log, from, to }) {
  const warp = (value) => (log ? Math.log(Math.max(value, 1e-300)) : value);
  const [low, high] = range.map(warp);
  return {
    range,
    toPixel(value) {
      const share = (warp(value) - low) / (high - low);
      return clamp(from + share * (to - from), -FAR_AWAY, FAR_AWAY);
    },
    toValue(pixel) {
      const share = clamp((pixel - from) / (to - from), 0, 1);
      const warped = low + share * (high - low);
      return log ? Math.exp(warped) : warped;
    },
  };
}

/** The rectangle inside the axes, in pixels, with the scales x and y. */
function layOut(canvas, plot) {
  const top = MARGIN.top;
  let left = MARGIN.left;
  let width = canvas.clientWidth - left - MARGIN.right;
  let height = canvas.clientHeight - top - MARGIN.bottom;
  if (plot.square) {
    left += Math.max(0, (width - height) / 2 - 20);
    width = Math.min(width, height);
    height = width;
  }
  const bottom = top + height;
  const x = makeScale({ range: rangeOf(plot, "x"), log: plot.x.log, from: left, to: left + width });
  const y = makeScale({ range: rangeOf(plot, "y"), log: plot.y.log, from: bottom, to: top });
  return { left, top, bottom, width, height, x, y };
}

/** Centre a label on (x, y), but slide it, or else squeeze it, to keep between `from` and `to`. */
function drawLabel(pen, text, { x, y, from, to }) {
  const room = to - from - 2;
  const half = Math.min(pen.measureText(text).width, room) / 2 + 1;
  pen.fillText(text, clamp(x, from + half, to - half), y, room);
}

function drawAxes(pen, plot, area) {
  const { left, top, bottom, width, height, x, y } = area;
  pen.textAlign = "right";
  for (const { at, text } of ticksOf(plot.y, y.range, 6)) {
    pen.fillText(text, left - 6, y.toPixel(at));
    pen.fillRect(left - 3, y.toPixel(at), 3, 1);
  }
  pen.textAlign = "center";
  for (const { at, text } of ticksOf(plot.x, x.range, Math.max(3, width / 50))) {
    pen.fillText(text, x.toPixel(at), bottom + 12);
    pen.fillRect(x.toPixel(at), bottom, 1, 3);
  }
  const { clientWidth, clientHeight } = pen.canvas;
  drawLabel(pen, plot.x.label, { x: left + width / 2, y: bottom + 30, from: 0, to: clientWidth });
  pen.save();
  pen.rotate(-Math.PI / 2);
  drawLabel(pen, plot.y.label, { x: -top - height / 2, y: left - 52, from: -clientHeight, to: 0 });
  pen.restore();
}

function drawImage(pen, image, area, palette) {
  const { columns, rows } = image;
  const pixels = new ImageData(columns, rows);
  const bytes = pixels.data;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const at = 4 * ((rows - 1 - row) * columns + column);
      const colour = image.colour(column, row, palette);
      for (let channel = 0; channel < 3; channel++) bytes[at + channel] = colour[channel];
      bytes[at + 3] = 255; // opaque
    }
  }
  const sheet = element("canvas", { width: columns, height: rows });
  sheet.getContext("2d").putImageData(pixels, 0, 0);
  pen.drawImage(sheet, area.left, area.top, area.width, area.height);
  sheet.width = 0; // Free it now: Safari limits the memory that canvases hold.
}

export const lineWidth = (series) => series.width ?? (series.dots ? 1.3 : 2);

function drawSeries(pen, series, area, palette) {
  pen.strokeStyle = palette[series.colour];
  pen.fillStyle = palette[series.colour];
  pen.lineWidth = lineWidth(series);
  pen.setLineDash(series.dots ? [] : (series.dash ?? []));
  pen.beginPath();
  for (let i = 0; i < series.x.length; i++) {
    const x = area.x.toPixel(series.x[i]);
    const y = area.y.toPixel(series.y[i]);
    if (series.dots) {
      const radius = series.dots * (series.sizes?.[i] ?? 1);
      pen.moveTo(x + radius, y);
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    } else {
      pen.lineTo(x, y);
    }
  }
  // A style that dashes a line leaves a dot hollow.
  if (series.dots && !series.dash) pen.fill();
  else pen.stroke();
  const { text } = series;
  if (text) pen.fillText(text.label, area.x.toPixel(text.x), area.y.toPixel(text.y));
}

/** Clear the canvas, and return a pen that is as sharp as the screen. */
function freshPen(canvas) {
  const sharpness = window.devicePixelRatio || 1;
  canvas.width = canvas.clientWidth * sharpness;
  canvas.height = canvas.clientHeight * sharpness;
  const pen = canvas.getContext("2d");
  pen.scale(sharpness, sharpness);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  return pen;
}

/** Draw the plot, and return its scales { x, y }. */
export function drawPlot(canvas, plot, palette) {
  const pen = freshPen(canvas);
  const area = layOut(canvas, plot);
  const { left, top, width, height, x, y } = area;
  pen.fillStyle = palette.ink;
  drawAxes(pen, plot, area);
  if (plot.image) drawImage(pen, plot.image, area, palette);
  pen.strokeStyle = palette.grey;
  pen.strokeRect(left, top, width, height);

  pen.save();
  pen.beginPath();
  pen.rect(left, top, width, height);
  pen.clip();
  pen.fillStyle = `${palette.red}26`; // mostly transparent
  for (const [from, to] of plot.spans ?? []) {
    pen.fillRect(x.toPixel(from), top, x.toPixel(to) - x.toPixel(from), height);
  }
  const [lowest, highest] = y.range;
  if (lowest < 0 && highest > 0 && !plot.square) {
    const zeroLine = { x: x.range, y: [0, 0], colour: "grey", width: 0.7 };
    drawSeries(pen, zeroLine, area, palette);
  }
  for (const series of plot.series) {
    if (!series.unclipped) drawSeries(pen, series, area, palette);
  }
  pen.restore();
  for (const series of plot.series) {
    if (series.unclipped) drawSeries(pen, series, area, palette);
  }
  return { x, y };
}
