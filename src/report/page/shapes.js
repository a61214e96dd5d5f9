// From figures to three.js objects. An item of a scene is {figures, style, spread}.

// Okabe and Ito's colours, lightened: they stay distinct for colour-blind readers.
const palette = ['#7cc4f0', '#f0b94d', '#4dbb9d', '#dba1c1', '#f4ec7b', '#e28e4d', '#6d9fd0',
                 '#b9c2cb'];

// fill and opacity are for triangles; ink, width and dashed for lines; ink and dot for points.
// With `inFront`, triangles cover those that they coincide with. With `trace`, triangles show
// through whatever hides them, at that opacity, and so do lines. With `onTop`, nothing hides lines.
const styles = {
  solid: {fill: '#a9cdea', ink: '#1c2733', width: 2},
  glass: {fill: '#a9cdea', opacity: 0.25, ink: '#1c2733', width: 1.5},
  marked: {fill: '#f5a623', ink: '#9c4a00', width: 2, inFront: true, trace: 0.16},
  absent: {fill: '#c2419b', opacity: 0.22, ink: '#a0267c', width: 2, dashed: true, inFront: true,
           trace: 0.16},
  assumed: {ink: '#00875a', width: 4, onTop: true},
  stock: {fill: '#dcd5c6', ink: '#8d8572', width: 1},
  unreachable: {fill: '#d1495b', ink: '#7d1322', width: 1.5, trace: 0.16},
  arrow: {ink: '#c1121f', width: 4, onTop: true},
  drawing: {ink: '#1c2733', width: 2},
  context: {fill: '#b9c2cb', opacity: 0.03, ink: '#9aa6b2', width: 1, dashed: true, dot: 5},
  certain: {fill: '#0b62a4', ink: '#0b62a4', width: 3.5, dot: 14},
  candidate: {fill: '#e69f00', ink: '#e69f00', width: 3, dot: 14},
  ghost: {ink: '#a0267c', width: 1.8, dashed: true, dot: 9},
  cutting: {ink: '#c1121f', width: 5, dot: 13, onTop: true},
  faces: {fill: palette, opacity: 0.24, ink: '#33414f', width: 1.5},
  blocks: {fill: palette, ink: '#1c2733', width: 1.8},
  air: {fill: '#b9c2cb', opacity: 0.08, ink: '#7d8a97', width: 1.2, dashed: true},
  // Shares of the solutions. They differ in lightness, so they read without colour too.
  always: {fill: '#55616e', ink: '#1c2733', width: 1.8},
  nearlyAlways: {fill: '#3f6fb5', ink: '#1c2733', width: 1.8},
  often: {fill: '#2f9fb3', ink: '#1c2733', width: 1.8},
  evenly: {fill: '#63c694', ink: '#1c2733', width: 1.8},
  seldom: {fill: '#bfe07a', ink: '#1c2733', width: 1.8},
  nearlyNever: {fill: '#fdf3a8', ink: '#1c2733', width: 1.8},
};

const isEmpty = figure => !figure.triangles.length && !figure.segments.length &&
                          !figure.points.length;

// The sample of a style in a legend: a patch, a line or a dot, whichever the figures have.
function swatch(style, figures = []) {
  const has = part => figures.some(figure => figure[part].length);
  const made = element('span', {className: 'swatch'});
  if (has('points')) {
    made.classList.add('dot');
    made.style.background = style.ink;
  } else if (style.fill && (has('triangles') || !has('segments'))) {
    const fills = [style.fill].flat();
    made.style.background = `linear-gradient(90deg, ${fills[0]}, ${fills.slice(0, 3)})`;
    if (style.dashed) made.style.cssText = `background: ${style.fill}40; border: 2px dashed`;
  } else {
    made.classList.add('line', style.dashed ? 'dashed' : 'full');
  }
  made.style.color = style.ink;
  return made;
}

function boxOf(figures) {
  const box = new THREE.Box3();
  const point = new THREE.Vector3();
  for (const figure of figures) {
    for (const list of [figure.vertices, figure.segments, figure.points]) {
      for (let i = 0; i < list.length; i += 3) box.expandByPoint(point.fromArray(list, i));
    }
  }
  return box;
}

function volumeOf({vertices, triangles}) {
  const corner = i => new THREE.Vector3().fromArray(vertices, 3 * triangles[i]);
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    sum += corner(i).cross(corner(i + 1)).dot(corner(i + 2));
  }
  return sum / 6;
}

const centreOf = figures => boxOf(figures).getCenter(new THREE.Vector3());

// Joins the figures into one set of arrays: thousands of separate objects would draw slowly.
// Each figure moves away from the middle of `box` by `spread` times its distance from there, and
// further where the box is thin, so that what lies within a plate comes out of it.
function merge({figures, style, spread = 0, box = boxOf(figures)}) {
  const origin = box.getCenter(new THREE.Vector3());
  const size = box.getSize(new THREE.Vector3()).toArray();
  const stretch = new THREE.Vector3(
      ...size.map(side => spread * Math.min(6, Math.max(1, ...size) / Math.max(1, side))));
  const all = {vertices: [], colours: [], triangles: [], segments: [], points: []};
  const fills = [style.fill || style.ink].flat().map(fill => new THREE.Color(fill));
  figures.forEach((figure, index) => {
    const shift = centreOf([figure]).sub(origin).multiply(stretch).toArray();
    const first = all.vertices.length / 3;
    const {r, g, b} = fills[(figure.position ?? index) % fills.length];
    for (const corner of figure.triangles) all.triangles.push(first + corner);
    for (let i = 0; i < figure.vertices.length; i += 3) all.colours.push(r, g, b);
    for (const part of ['vertices', 'segments', 'points']) {
      figure[part].forEach((value, i) => all[part].push((value + shift[i % 3]) / report.grid));
    }
  });
  return all;
}

// Materials are kept, because disposing of the last of a kind discards its compiled shader.
const materials = new Map();
function material(Kind, settings) {
  const key = JSON.stringify(settings, (name, value) => name === 'map' ? 'map' : value);
  if (!materials.has(key)) materials.set(key, new Kind(settings));
  return materials.get(key);
}

function positions(list) {
  const geometry = new THREE.BufferGeometry();
  return geometry.setAttribute('position', new THREE.Float32BufferAttribute(list, 3));
}

function surfaces({vertices, colours, triangles}, style, opacity) {
  const geometry = positions(vertices);
  geometry.setAttribute('color', new THREE.Float32BufferAttribute(colours, 3));
  geometry.setIndex(triangles);
  geometry.computeVertexNormals();
  const offset = style.inFront ? 1 : 2;  // Behind the lines, which have none.
  const mesh = settings => new THREE.Mesh(geometry, material(THREE.MeshLambertMaterial, {
    vertexColors: THREE.VertexColors, side: THREE.DoubleSide, polygonOffset: true,
    polygonOffsetFactor: offset, polygonOffsetUnits: 40 * offset, ...settings}));
  const translucent = {transparent: true, depthWrite: false};
  const made = [mesh(opacity < 1 ? {...translucent, opacity} : {})];
  if (style.trace) {
    made.push(mesh({...translucent, opacity: style.trace, depthFunc: THREE.GreaterDepth}));
  }
  return made;
}

function lines({segments}, style, scale) {
  const geometry = new THREE.LineSegmentsGeometry().setPositions(segments);
  const line = settings => {
    const paint = material(THREE.LineMaterial, {
      color: style.ink, linewidth: Math.max(0.6, style.width * scale), dashed: !!style.dashed,
      dashSize: 0.02, gapSize: 0.014, ...settings});
    paint.uniforms.opacity.value = paint.opacity;  // LineMaterial does not pass it on.
    if (style.dashed) paint.defines.USE_DASH = '';
    return new THREE.LineSegments2(geometry, paint);
  };
  const made = [line(style.onTop ? {transparent: true, depthTest: false} : {})];
  if (style.dashed) made[0].computeLineDistances();
  if (style.trace) {
    made.push(line({transparent: true, opacity: 0.5, depthWrite: false,
                    depthFunc: THREE.GreaterDepth}));
  }
  return made;
}

const disc = (() => {
  const canvas = element('canvas', {width: 64, height: 64});
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.arc(32, 32, 30, 0, 2 * Math.PI);
  context.fill();
  return new THREE.CanvasTexture(canvas);
})();

function dots({points}, style, scale) {
  const paint = material(THREE.PointsMaterial, {
    color: style.ink, size: Math.max(3, (style.dot || 9) * scale), sizeAttenuation: false,
    map: disc, alphaTest: 0.5, transparent: true, depthTest: false});
  return [new THREE.Points(positions(points), paint)];
}

// One group for each item. The more lines and dots there are, the finer they are drawn.
function buildGroups(items, {seeThrough = false, scale = 1} = {}) {
  const merged = items.map(merge);
  const marks = merged.reduce((sum, all) => sum + all.segments.length / 6 + all.points.length, 0);
  const fineness = scale * (marks > 3000 ? 0.3 : marks > 300 ? 0.6 : 1);
  return items.map(({style}, index) => {
    const all = merged[index];
    const opacity = Math.min(style.opacity ?? 1, seeThrough ? 0.25 : 1);
    const group = new THREE.Group();
    if (all.triangles.length) group.add(...surfaces(all, style, opacity));
    if (all.segments.length) group.add(...lines(all, style, fineness));
    if (all.points.length) group.add(...dots(all, style, fineness));
    for (const part of group.children) part.renderOrder = index;
    group.userData.coordinates = [all.vertices, all.segments, all.points];
    return group;
  });
}

function discard(groups) {
  for (const group of groups) group.children.forEach(part => part.geometry.dispose());
}
