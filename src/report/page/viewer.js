// 3D views. Browsers allow few WebGL contexts, so one renderer paints every canvas in turn.

const renderer = (() => {
  try {
    return new THREE.WebGLRenderer({antialias: true});
  } catch {
    return null;
  }
})();

// From the part towards the viewer. Straight from above, a turntable would have no front.
const standpoints = {'3D': [0.9, -1.45, 0.95], Front: [0, -1, 0], Top: [0, -1e-4, 1],
                     Right: [1, 0, 0]};

// A camera without perspective, like the views of a drawing, and the light that it carries.
class Scene {
  constructor() {
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 19);
    this.camera.up.set(0, 0, 1);
    this.target = new THREE.Vector3();
    this.extent = new THREE.Vector2(1, 1);
    this.groups = [];
    const lamp = new THREE.DirectionalLight('white', 0.44);
    lamp.position.set(-0.45, 0.8, 0.75);
    this.camera.add(lamp, lamp.target);
    this.root = new THREE.Scene().add(this.camera, new THREE.AmbientLight('white', 0.66));
    this.root.background = new THREE.Color('white');
    this.lookFrom(new THREE.Vector3(...standpoints['3D']));
  }

  replace(groups) {
    discard(this.groups);
    this.groups.forEach(group => this.root.remove(group));
    this.groups = groups;
    groups.forEach(group => this.root.add(group));
  }

  lookFrom(direction) {
    this.camera.position.copy(direction).setLength(10).add(this.target);
    this.camera.lookAt(this.target);
  }

  // Centres the picture and makes it fill the canvas, seen from where the camera is.
  fit() {
    const turn = this.camera.quaternion.clone();
    const back = turn.clone().conjugate();
    const box = new THREE.Box3();
    const point = new THREE.Vector3();
    for (const list of this.groups.flatMap(group => group.userData.coordinates)) {
      for (let i = 0; i < list.length; i += 3) {
        box.expandByPoint(point.fromArray(list, i).applyQuaternion(back));
      }
    }
    if (box.isEmpty()) return;
    const direction = this.camera.position.clone().sub(this.target);
    box.getCenter(this.target).applyQuaternion(turn);
    this.extent.copy(box.getSize(point)).clampScalar(1e-3, Infinity);
    this.camera.zoom = 1;
    this.lookFrom(direction);
  }

  paint(canvas, margin) {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!renderer || !width || !height) return;
    const unit = margin * Math.max(this.extent.x / width, this.extent.y / height) / 2;
    Object.assign(this.camera, {left: -unit * width, right: unit * width, top: unit * height,
                                bottom: -unit * height}).updateProjectionMatrix();
    for (const paint of materials.values()) paint.resolution?.set(width, height);
    const size = renderer.getSize(new THREE.Vector2());
    if (size.x !== width || size.y !== height || renderer.getPixelRatio() !== devicePixelRatio) {
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    renderer.render(this.root, this.camera);
    Object.assign(canvas, {width: renderer.domElement.width, height: renderer.domElement.height});
    canvas.getContext('2d').drawImage(renderer.domElement, 0, 0);
  }
}

// A picture that the reader turns, moves and zooms.
class Viewer {
  constructor(host, description) {
    this.scene = new Scene();
    this.items = [];
    this.seeThrough = false;
    this.canvas = element('canvas', {role: 'img', ariaLabel: description});
    this.message = element('p', {className: 'message'});
    const hint = 'Drag to turn, scroll to zoom, right-drag to move';
    host.append(this.canvas, this.tools(), this.message, element('p', {className: 'hint'}, hint));
    this.controls = new THREE.OrbitControls(this.scene.camera, this.canvas);
    Object.assign(this.controls, {target: this.scene.target, screenSpacePanning: true,
                                  minZoom: 0.1, maxZoom: 500});
    this.controls.addEventListener('change', () => this.repaint());
    new ResizeObserver(() => this.repaint()).observe(host);
  }

  tools() {
    const look = ([name, direction]) => button(() => {
      this.scene.lookFrom(new THREE.Vector3(...direction));
      this.scene.fit();
      this.repaint();
    }, name);
    const zoom = (name, ariaLabel, factor) => Object.assign(button(() => {
      this.scene.camera.zoom *= factor;
      this.repaint();
    }, name), {ariaLabel});
    const seeThrough = button(() => {
      this.seeThrough = !this.seeThrough;
      seeThrough.setAttribute('aria-pressed', this.seeThrough);
      this.show(this.items);
    }, 'See through');
    return element('div', {className: 'tools'}, seeThrough, ...Object.entries(standpoints).map(look),
                   zoom('−', 'Zoom out', 0.8), zoom('+', 'Zoom in', 1.25));
  }

  // A figure that is null was too large for the page.
  show(items, {fit = false, whenEmpty = ''} = {}) {
    this.items = items;
    const drawable = items.map(item => ({...item, figures: item.figures.filter(Boolean)}));
    const lacking = items.some(item => item.figures.includes(null));
    const empty = drawable.every(item => item.figures.every(isEmpty));
    this.message.textContent =
        !renderer ? 'This browser has WebGL switched off, so it cannot show 3D views.' :
        lacking ? 'Some or all of this is too large to draw in a page.' : empty ? whenEmpty : '';
    this.scene.replace(buildGroups(drawable, {seeThrough: this.seeThrough}));
    if (fit) this.scene.fit();
    this.repaint();
  }

  repaint() {
    this.pending ||= setTimeout(() => {
      this.pending = 0;
      this.scene.paint(this.canvas, 1.25);
    });
  }
}

// Paints `itemsAt(i)` on each of the canvases, one at a time so that the page stays responsive.
// Returns a function that stops it.
function paintThumbnails(canvases, itemsAt) {
  const scene = new Scene();
  let timer = 0;
  const paint = index => {
    if (index === canvases.length) return scene.replace([]);
    const items = itemsAt(index).filter(item => !item.figures.includes(null));
    scene.replace(buildGroups(items, {scale: 0.5}));
    scene.fit();
    scene.paint(canvases[index], 1.1);
    timer = setTimeout(paint, 0, index + 1);
  };
  timer = setTimeout(paint, 0, 0);
  return () => {
    clearTimeout(timer);
    scene.replace([]);
  };
}
