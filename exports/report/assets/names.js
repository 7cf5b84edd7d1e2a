// Which part is seen where, and the names that point at them.

// `pixels` is a picture, bottom row first, in which each body is painted with its number from 1.
function bodyMap(pixels, width, height, bodies) {
  const at = (x, y) => {
    const index = 4 * ((height - 1 - y) * width + x);
    return x >= 0 && x < width && y >= 0 && y < height ? bodies[pixels[index] + 256 * pixels[index + 1] - 1] : undefined;
  };
  return { width, height, at };
}

// For each item of the bill that is seen, a point well inside it and near its middle. The most visible come first.
function namedPoints({ width, height, at }) {
  const seen = new Map();
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) {
      const item = at(x, y)?.item;
      if (item) (seen.get(item) ?? seen.set(item, []).get(item)).push({ x, y });
    }
  }
  const depthOf = ({ x, y }) => {
    const isInside = (d) => [at(x - d, y), at(x + d, y), at(x, y - d), at(x, y + d)].every((each) => each === at(x, y));
    let depth = 0;
    while (depth < 8 && isInside(depth + 1)) depth++;
    return depth;
  };
  const areas = [...seen.values()].filter((points) => points.length > 3).sort((a, b) => b.length - a.length);
  return areas.map((points) => {
    const [x, y] = ["x", "y"].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const sample = points.filter((_, index) => index % Math.ceil(points.length / 400) === 0);
    const scores = sample.map((point) => depthOf(point) - Math.hypot(point.x - x, point.y - y) / width);
    const point = sample[scores.indexOf(Math.max(...scores))];
    const body = at(point.x, point.y);
    return { ...point, text: `${body.item} ${body.unit}` };
  });
}

// As many as fit in a column on either side.
function writeNames(svg, map) {
  const { width, height } = map;
  const points = namedPoints(map).slice(0, 2 * Math.floor(height / 28)).sort((a, b) => a.x - b.x);
  const add = (tag, attributes) => {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element;
  };
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  [points.splice(0, Math.ceil(points.length / 2)), points].forEach((column, isRight) => {
    const [x, inwards] = isRight ? [width - 8, -1] : [8, 1];
    const knee = x + inwards * 0.16 * width;
    for (let row = 0, rows = column.length; row < rows; row++) {
      // Each row takes the point that lies highest as seen from it, so that no two leaders cross.
      const y = ((row + 0.5) * (height - 20)) / rows + 10;
      const slope = (point) => Math.atan2(point.y - y, inwards * (point.x - knee));
      const point = column.sort((a, b) => slope(a) - slope(b)).shift();
      const text = add("text", { x, y, style: `text-anchor:${isRight ? "end" : "start"}` });
      text.textContent = point.text;
      const reach = text.getComputedTextLength() + 4;
      add("path", { d: `M${x + inwards * reach},${y}h${inwards * Math.max(0, 0.16 * width - reach)}L${point.x},${point.y}` });
      add("circle", { cx: point.x, cy: point.y, r: 2 });
    }
  });
}
