"use strict";
// Turns a part's packed mesh (see scene.py) into three.js geometry.

const CREASE = Math.cos(0.65); // faces that meet at more than this angle have an edge between them

async function unpacked(part) {
  const text = atob(part.data);
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = bytes.length / 4;
  const numbers = new Uint32Array(count);
  for (let i = 0, sum = 0; i < count; i++) {
    const zigzag = bytes[i] | (bytes[count + i] << 8) | (bytes[2 * count + i] << 16) | (bytes[3 * count + i] << 24);
    numbers[i] = sum += (zigzag >>> 1) ^ -(zigzag & 1);
  }
  const points = new Float32Array(3 * part.vertices);
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < part.vertices; i++) {
      points[3 * i + axis] = part.low[axis] + part.step[axis] * numbers[axis * part.vertices + i];
    }
  }
  return { points, corners: numbers.subarray(points.length) };
}

function faceNormals(points, corners) {
  const normals = new Float32Array(corners.length);
  const [a, b, c] = [0, 1, 2].map(() => new THREE.Vector3());
  for (let i = 0; i < corners.length; i += 3) {
    a.fromArray(points, 3 * corners[i]);
    b.fromArray(points, 3 * corners[i + 1]).sub(a);
    c.fromArray(points, 3 * corners[i + 2]).sub(a);
    b.cross(c).normalize().toArray(normals, i);
  }
  return normals;
}

// The faces, with a vertex of their own on each side of a crease so that shading stops there; and the creases.
function geometriesOf({ points, corners }) {
  const normals = faceNormals(points, corners);
  const next = (corner) => (corner % 3 === 2 ? corner - 2 : corner + 1);
  const agree = (first, second) => {
    const [i, j] = [first - (first % 3), second - (second % 3)];
    return normals[i] * normals[j] + normals[i + 1] * normals[j + 1] + normals[i + 2] * normals[j + 2] > CREASE;
  };
  // The corners at each vertex, as linked lists.
  const last = new Int32Array(points.length / 3).fill(-1);
  const earlier = new Int32Array(corners.length);
  const index = new Uint32Array(corners.length);
  const [split, creases, founder] = [[], [], []];
  corners.forEach((vertex, corner) => {
    let twin = last[vertex];
    while (twin >= 0 && !agree(corner, founder[index[twin]])) twin = earlier[twin];
    index[corner] = twin >= 0 ? index[twin] : founder.push(corner) - 1;
    if (twin < 0) split.push(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]);
    earlier[corner] = last[vertex];
    last[vertex] = corner;
  });
  corners.forEach((vertex, corner) => {
    const end = corners[next(corner)];
    if (end < vertex) return;
    let other = last[end];
    while (other >= 0 && corners[next(other)] !== vertex) other = earlier[other];
    if (other < 0 || !agree(corner, other)) creases.push(index[corner], index[next(corner)]);
  });
  const position = new THREE.BufferAttribute(new Float32Array(split), 3);
  const faces = new THREE.BufferGeometry().setAttribute("position", position);
  faces.setIndex(new THREE.BufferAttribute(index, 1)).computeVertexNormals();
  const edges = new THREE.BufferGeometry().setAttribute("position", position).setIndex(creases);
  return { faces, edges };
}
