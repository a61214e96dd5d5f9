// Plays the removal of stock. Position 0 is the stock, then come the steps, then the part.

const millisecondsPerStep = 1600;

function sideName(direction) {
  const names = [['the left', 'the right'], ['the front', 'the back'], ['below', 'above']];
  const axis = direction.findIndex(value => Math.abs(value) > 1 - 1e-9);
  if (axis >= 0) return names[axis][Number(direction[axis] > 0)];
  return `(${direction.map(value => number(Math.round(value * 1000) / 1000 + 0)).join(', ')})`;
}

// An arrow that points at the step from where the tool comes.
function toolArrow(step, stock) {
  const length = 0.16 * boxOf([stock]).getSize(new THREE.Vector3()).length();
  const out = new THREE.Vector3(...step.direction);
  const reach = boxOf([step.figure]).getSize(new THREE.Vector3()).multiply(out).length() / 2;
  const tip = centreOf([step.figure]).addScaledVector(out, reach + 0.15 * length);
  const along = share => tip.clone().addScaledVector(out, share * length);
  const side = out.clone().cross(new THREE.Vector3(...standpoints['3D'])).setLength(0.16 * length);
  const ends = [along(1), along(0.3).add(side), along(0.3).sub(side)];
  return {vertices: [], triangles: [], points: [],
          segments: ends.flatMap(end => [...tip.toArray(), ...end.toArray()])};
}

// The step comes first, so that the player can lift it out.
function machiningItems({part, stock, steps, unreachable}, position) {
  if (position === 0) return [{figures: [stock], style: styles.stock}];
  const step = steps[position - 1];
  return [
    {figures: step ? [step.figure] : [], style: styles.marked},
    {figures: [part], style: styles.solid},
    {figures: steps.slice(position).map(later => later.figure), style: styles.stock},
    {figures: [unreachable], style: step ? styles.stock : styles.unreachable},
    {figures: step?.figure ? [toolArrow(step, stock)] : [], style: styles.arrow},
  ];
}

function describePosition({steps, stockVolume, unreachableVolume}, position) {
  const step = steps[position - 1];
  const left = steps.slice(0, position).reduce((rest, done) => rest - done.volume, stockVolume);
  byId('step-name').textContent = step ? `Step ${position} of ${steps.length}` :
                                  position ? 'After the last step' : 'The stock';
  showFacts(byId('step-facts'), step ? {
    From: sideName(step.direction), Depth: measure(step.depth),
    Removes: measure(step.volume, '³'), Leaves: measure(left, '³'),
  } : {
    Volume: measure(left, '³'), Steps: whole(steps.length),
    'Out of reach': unreachableVolume > 0 && measure(unreachableVolume, '³'),
  });
}

function showMachining(plan) {
  openSection('machining');
  const viewer = new Viewer(byId('step-view'), 'The stock at the chosen step');
  const last = plan.steps.length + 1;
  const slider = Object.assign(byId('step'), {max: last});
  const legend = [[styles.marked, 'removed in this step'], [styles.stock, 'stock, still to remove'],
                  [styles.solid, 'the part']];
  if (plan.unreachableVolume > 0) legend.push([styles.unreachable, 'no tool can reach this']);
  byId('step-legend').append(...legend.map(([style, text]) => element('li', {}, swatch(style), text)));

  let frame = 0;
  function pause() {
    clearTimeout(frame);
    frame = 0;
    byId('play').textContent = 'Play';
  }

  const rows = plan.steps.map((step, index) => [element('b', {}, index + 1), ` ${step.description}`]);
  const choose = choices(byId('step-list'), [['The stock'], ...rows, ['The result']], position => {
    pause();
    slider.value = position;
    describePosition(plan, position);
    viewer.show(machiningItems(plan, position));
  });

  function play(position) {
    choose(position);
    if (position === last) return;
    byId('play').textContent = 'Pause';
    const step = plan.steps[position - 1];
    const start = performance.now();
    const advance = () => {
      const share = (performance.now() - start) / millisecondsPerStep;
      if (share >= 1) return play(position + 1);
      const lift = 2 * Math.max(0, share - 0.45) ** 2 * viewer.scene.extent.length();
      if (step) viewer.scene.groups[0].position.set(...step.direction).multiplyScalar(lift);
      if (step && lift) viewer.repaint();
      frame = setTimeout(advance, 20);
    };
    advance();
  }

  slider.oninput = () => choose(Number(slider.value));
  byId('play').onclick = () => (frame ? choose : play)(Number(slider.value) % last);
  choose(0);
  viewer.scene.fit();
  viewer.scene.extent.multiplyScalar(1.2);  // Room for the arrow.
  if (plan.steps.length) choose(requested('step', plan.steps.length, 'machining') + 1);
}
