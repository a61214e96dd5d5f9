// The solutions, and the features of a turned part.

function differingShare({figure, extra, missing}) {
  return figure && extra && missing ? (volumeOf(extra) + volumeOf(missing)) / volumeOf(figure) : 0;
}

// A small difference must catch the eye, but a wide one must not hide the shape of the solid.
function solutionItems(solution, compare) {
  const items = [{figures: [solution.figure], style: styles.solid}];
  if (!compare) return items;
  const wide = differingShare(solution) > 0.2;
  const marked = wide ? {...styles.marked, trace: 0.03} : styles.marked;
  const absent = wide ? {...styles.absent, trace: 0.03, opacity: 0.07} : styles.absent;
  return [...items, {figures: [solution.extra], style: marked},
          {figures: [solution.missing], style: absent}];
}

function differenceLegend(solution, isFirst) {
  const other = isFirst ? 'another solution below' : 'solution 1';
  return [[solution.extra, styles.marked, `material here, air in ${other}`],
          [solution.missing, styles.absent, `air here, material in ${other}`]]
      .filter(([figure]) => !figure || !isEmpty(figure))
      .map(([, style, text]) => element('li', {}, swatch(style), text));
}

function showGallery(solutions) {
  openSection('solids');
  const viewer = new Viewer(byId('solid-view'), 'The chosen solution');
  const several = solutions.length > 1;
  const comparable = solutions.some(({extra, missing}) => [extra, missing].some(
      figure => figure && !isEmpty(figure)));
  const comparing = () => comparable && byId('compare').checked;
  let current = 0;

  function show(index) {
    const solution = solutions[current = index];
    byId('solid-name').textContent =
        report.corrections.length ? 'The closest solid' : `Solution ${index + 1}`;
    showFacts(byId('solid-facts'), {
      Volume: measure(solution.volume, '³'), 'Surface area': measure(solution.area, '²'),
      Faces: whole(solution.faces), Shape: solution.remark});
    // To mark much of the first solid would say little.
    const plain = index === 0 && differingShare(solution) > 0.5;
    const legend = plain ? [element('li', {}, 'Choose another solid to compare it with this one.')] :
                           differenceLegend(solution, index === 0);
    byId('differences').replaceChildren(...comparing() ? legend : []);
    const {assumptions} = solution;
    byId('assumed').hidden = !assumptions.length;
    byId('assumed').querySelector('ul').replaceChildren(
        ...assumptions.map(({message}) => element('li', {}, swatch(styles.assumed), message)));
    const marks = byId('mark-assumed').checked && assumptions.length ?
        [{figures: assumptions.map(({figure}) => figure), style: styles.assumed}] : [];
    viewer.show([...solutionItems(solution, comparing() && !plain), ...marks]);
  }

  const group = byId('thumbnails');
  const canvases = solutions.map(() => element('canvas'));
  const choose = choices(group, solutions.map((solution, index) => [
    element('b', {}, index + 1), canvases[index],
    element('span', {}, (report.unit ? '' : 'vol. ') + measure(solution.volume, '³')),
    element('span', {}, `${whole(solution.faces)} faces`),
  ]), show);
  if (solutions.length <= 6) group.style.setProperty('--thumbnail', '9rem');
  group.hidden = !several;
  byId('comparison').hidden = !comparable;

  // The first is the standard of comparison. In a small picture, wide marks would hide the shape.
  const isMarked = index => comparing() && index > 0 && differingShare(solutions[index]) <= 0.2;
  const paintAll = () => paintThumbnails(
      several ? canvases : [], index => solutionItems(solutions[index], isMarked(index)));
  let stopPainting = paintAll();
  byId('mark-assumed').onchange = () => show(current);
  byId('compare').onchange = () => {
    show(current);
    stopPainting();
    stopPainting = paintAll();
  };
  viewer.show(solutionItems(solutions[0], true), {fit: true});  // This spans every solution.
  choose(requested('solution', solutions.length, 'solids'));
}

function showFeatures(features, solutions) {
  openSection('features');
  const viewer = new Viewer(byId('feature-view'), 'The part and its features');
  const rows = features.map(({name, dimensions}) => [element('b', {}, name), ` ${dimensions}`]);
  choices(byId('feature-list'), [[element('b', {}, 'all features')], ...rows], index => {
    const chosen = index ? [features[index - 1]] : features;
    viewer.show([{figures: solutions.map(solution => solution.figure), style: styles.glass},
                 {figures: chosen.map(feature => feature.figure), style: styles.marked}]);
  })(0);
  viewer.scene.fit();
}
