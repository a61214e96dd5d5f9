// The stages of the method, one at a time.

const searchExplanation =
    'The search makes a block material or air, follows the consequences, and turns back as soon ' +
    'as the drawing is contradicted: a drawn line has no edge left, an edge appears where ' +
    'nothing is drawn, or a hidden line is uncovered. Every choice that survives is a solution.';

// The blocks once more, divided into the material and the air of one solution.
function searchStage(blocks, solution) {
  const solid = new Set(solution.blocks);
  const all = blocks.map((figure, position) => ({...figure, position}));
  const box = boxOf(blocks);
  const layer = (label, role, isSolid) => {
    const figures = all.filter(figure => solid.has(figure.position + 1) === isSolid);
    return {label, role, figures, count: figures.length, box};
  };
  return {title: 'Search', explanation: searchExplanation,
          layers: [layer('blocks of material', 'blocks', true),
                   layer('blocks of air', 'air', false)]};
}

function layerRow(layer, onToggle) {
  const counted = !['drawing', 'context'].includes(layer.role);
  const drawable = !!layer.figures && (layer.count > 0 || !counted);
  const text = (counted ? `${layer.label}: ${whole(layer.count)}` : layer.label) +
               (layer.figures ? '' : ' (too many to draw)');
  const box = element('input', {type: 'checkbox', checked: drawable, disabled: !drawable,
                                onchange: () => onToggle(box.checked)});
  const sample = swatch(styles[layer.role], layer.figures || []);
  if (!drawable) sample.style.visibility = 'hidden';
  return element('li', {className: drawable ? '' : 'absent'},
                 element('label', {}, box, sample, text));
}

function showStages(stages, solutions) {
  openSection('method');
  const viewer = new Viewer(byId('stage-view'), 'The chosen stage');
  const isBlocks = layer => layer.role === 'blocks';
  const blockLayers = stages.find(stage => stage.layers.some(isBlocks))?.layers || [];
  const blocks = blockLayers.find(isBlocks)?.figures;
  const apartAtFirst = blockLayers.length === 1;  // Other layers would be left behind.
  const searched = blocks && solutions.some(solution => solution.blocks.length);
  const titles = [...stages.map(stage => stage.title), ...searched ? ['Search'] : []];
  const spreads = layer => ['faces', 'blocks', 'air'].includes(layer.role);
  let layers = [];

  function draw(fit) {
    const spread = Number(byId('spread').value);
    const items = layers.filter(layer => layer.shown).map(layer => ({
      figures: layer.figures || [null], style: styles[layer.role], box: layer.box,
      spread: spreads(layer) ? spread : 0}));
    const nothing = layers.every(layer => !layer.count);
    viewer.show(items, {fit, whenEmpty: nothing ? 'Nothing is left at this stage.' : ''});
  }

  function describe(index) {
    const stage = stages[index] || searchStage(blocks, solutions[byId('stage-solution').value]);
    layers = stage.layers.map(layer => ({...layer, shown: true}));
    byId('stage-name').textContent = `Stage ${index + 1}: ${stage.title}`;
    byId('stage-explanation').textContent = stage.explanation;
    byId('stage-layers').replaceChildren(...layers.map(layer => layerRow(layer, shown => {
      layer.shown = shown;
      draw(false);
    })));
  }

  solutions.forEach((_, index) => byId('stage-solution').add(new Option(index + 1, index)));
  byId('stage-solution').onchange = () => {
    describe(stages.length);
    draw(false);
  };
  byId('spread').oninput = () => draw(true);
  choices(byId('stage-tabs'), titles.map((title, index) => [`${index + 1} ${title}`]), index => {
    describe(index);
    byId('stage-solution-row').hidden = index < stages.length || solutions.length < 2;
    byId('spread-row').hidden = !layers.some(layer => spreads(layer) && layer.figures?.length);
    byId('spread').value = apartAtFirst && layers.some(isBlocks) ? 0.8 : 0;
    draw(true);
  })(requested('stage', titles.length, 'method'));
}
