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

const sharesExplanation =
    'Each block is coloured by the share of all the solutions in which it is material: the ' +
    'darker, the more. The shares are counted, not estimated. Hide the blocks that are always ' +
    'material to see what the drawing leaves open.';

// A block belongs to the first band that admits its share.
const shareBands = [
  ['in every solution', 'always', share => share === 1],
  ['in over 80%', 'nearlyAlways', share => share > 0.8],
  ['in 60 to 80%', 'often', share => share > 0.6],
  ['in 40 to 60%', 'evenly', share => share >= 0.4],
  ['in 20 to 40%', 'seldom', share => share >= 0.2],
  ['in under 20%', 'nearlyNever', share => share > 0],
  ['in none', 'air', () => true],
];

// The blocks once more, by how often they are material.
function sharesStage(blocks, shares) {
  const box = boxOf(blocks);
  const bandOf = position => shareBands.find(band => band[2](shares[position + 1]));
  const layers = shareBands.map(band => {
    const figures = blocks.filter((_, position) => bandOf(position) === band);
    return {label: `material ${band[0]}`, role: band[1], figures, count: figures.length, box};
  });
  return {title: 'Shares', explanation: sharesExplanation, layers};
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

function showStages(stages, solutions, shares) {
  openSection('method');
  const viewer = new Viewer(byId('stage-view'), 'The chosen stage');
  const isBlocks = layer => layer.role === 'blocks';
  const blockLayers = stages.find(stage => stage.layers.some(isBlocks))?.layers || [];
  const blocks = blockLayers.find(isBlocks)?.figures;
  const apartAtFirst = blockLayers.length === 1;  // Other layers would be left behind.
  const searched = blocks && solutions.some(solution => solution.blocks.length);
  const shared = searched && shares.length === blocks.length + 1 &&
                 shares.some(share => share > 0 && share < 1);
  const titles = [...stages.map(stage => stage.title), ...searched ? ['Search'] : [],
                  ...shared ? ['Shares'] : []];
  const spreads = layer => ['faces', 'blocks', ...shareBands.map(band => band[1])]
                               .includes(layer.role);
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
    const stage = index > stages.length
        ? sharesStage(blocks, shares)
        : stages[index] || searchStage(blocks, solutions[byId('stage-solution').value]);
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
    byId('stage-solution-row').hidden = index !== stages.length || solutions.length < 2;
    byId('spread-row').hidden = !layers.some(layer => spreads(layer) && layer.figures?.length);
    byId('spread').value = apartAtFirst && (layers.some(isBlocks) || index > stages.length) ? 0.8 : 0;
    draw(true);
  })(requested('stage', titles.length, 'method'));
}
