#include "curved/carving/carve.hpp"

namespace wm::detail::curved {
namespace {

// For an effort of 1: how many blocks may be flipped, which takes a second or two, in how many
// rounds or starts.
constexpr double most_flips = 2e6;
constexpr double most_carving_rounds = 40;
constexpr double most_starts = 8;
// In each step of a round, a broken demand gains up to this many times its price, and every demand
// keeps this share of what it has gained before.
constexpr double most_stress = 2;
constexpr double stress_kept = 0.8;
constexpr int steps_in_a_round = 2;
// Of the grid's volume. A ragged solid is first smoothed by small moves, lest a large one wipe it
// out.
constexpr std::array gentle_volumes{0.001, 0.01};
// Factors on the prices of visible and of hidden lines.
constexpr std::array<std::array<double, 2>, 2> first_weights{{{3, 0}, {2, 2}}};
// In slacks: how near to a place that is to be avoided a corner may come.
constexpr std::array trouble_radii{6.0, 16.0};
constexpr int most_passes = 8;

constexpr double unbounded = std::numeric_limits<double>::infinity();

BlockStates states_of(const Assignment& solid) {
  BlockStates states(solid.block_count());
  for (const BlockId block : solid.solid_blocks()) states[block.index()] = 1;
  return states;
}

}  // namespace

Carver::Carver(const CellComplex& complex, const Sketches& sketches, const EdgeBreaks& breaks,
               const Budget& budget, Aim aim)
    : demands_(demands_on(complex, sketches, true, budget)),
      site_(complex, sketches, demands_),
      prices_(site_, breaks, aim),
      ledger_(site_, prices_),
      moves_(site_, ledger_) {
  moves_.repeat_in(prices_.mirrors);
}

Assignment Carver::blocks_in(const CellComplex& complex, const Assignment& solid) const {
  const auto vote = [&](const Vec3& point) {
    const std::optional<BlockId> block = complex.block_at(point);
    return !block ? 0 : solid.is_solid(*block) ? 1 : -1;
  };
  Assignment within(site_.size());
  for (Index block = 1; block < site_.size(); ++block) {
    int votes = vote(site_.centres[block]);
    for (const Probe& probe : site_.probes[BlockId{block}]) votes += 2 * vote(probe.point);
    within.set(BlockId{block}, votes > 0);
  }
  return within;
}

double Carver::cost_of(const Assignment& solid) {
  ledger_.move_to(states_of(solid));
  return ledger_.cost();
}

void Carver::start_from(const Assignment& start) {
  ledger_.move_to(states_of(start));
  smooth();
  descend();
  offer();
}

// The first cuts decide which side of a line is air, and later moves seldom turn that round. So
// this tries heeding the visible lines first, then all the lines, and then lines at random. Every
// other pair of starts drills the holes first, lest a pocket draw their lines by leaving pins.
void Carver::start_from_stock(double effort, const Budget& budget) {
  BlockStates stock(site_.size());
  for (Index block = 1; block < site_.size(); ++block)
    stock[block] = prices_.blocks[block] < 0 ? 1 : 0;
  const double end = ledger_.work() + effort * most_flips;
  for (std::size_t round = 0; round < first_weights.size() || round < effort * most_starts;
       ++round) {
    if (round > 0 &&
        (budget.exhausted() || (round >= first_weights.size() && ledger_.work() > end)))
      return;
    const auto [visible, hidden] = first_weights[round % first_weights.size()];
    const IdVector<WaiverId, double> luck = chances();
    std::vector<double> factors;
    for (const DecisionProblem::Piece& piece : site_.problem.pieces) {
      const double weight = piece.blank                              ? 1
                            : piece.visibility == Visibility::hidden ? hidden
                                                                     : visible;
      factors.push_back(round < first_weights.size() ? weight : 2 * weight * luck[piece.waiver]);
    }
    ledger_.move_to(stock);
    ledger_.stress(factors);
    if ((round + 1) / 2 % 2 == 1) moves_.drill_holes();
    smooth();
    moves_.drill_columns();
    moves_.push_faces(unbounded);
    ledger_.relax();
    descend();
    offer();
  }
}

void Carver::improve(double effort, const Budget& budget) {
  const double end = ledger_.work() + effort * most_flips;
  std::vector<double> factors(prices_.pieces.size(), 1);
  BlockStates wanderer = best_;
  for (int round = 0; round < effort * most_carving_rounds; ++round) {
    if (ledger_.work() > end || budget.exhausted()) return;
    ledger_.move_to(wanderer);
    for (int step = 0; step < steps_in_a_round; ++step) {
      raise(factors);
      ledger_.stress(factors);
      moves_.drill_columns();
      moves_.cut_corners();
      moves_.push_faces(unbounded);
    }
    wanderer = ledger_.state();
    ledger_.relax();
    if (moves_.push_faces(unbounded)) moves_.push_faces(unbounded);
    offer();
  }
}

// Where nothing gives way, the trouble has its cause farther off.
void Carver::avoid(std::span<const Vec3> places) {
  const BlockStates before = best_;
  for (const double slacks : trouble_radii) {
    ledger_.move_to(best_);
    ledger_.avoid(places, slacks * site_.sketches.scale.slack);
    best_cost_ = ledger_.cost();
    start_from(best());
    if (best_ != before) return;
  }
}

Assignment Carver::best() const {
  Assignment solid(site_.size());
  for (Index block = 1; block < site_.size(); ++block) solid.set(BlockId{block}, best_[block] != 0);
  return solid;
}

// Where the two halves differ, tries the emptier for both, and then the fuller.
bool Carver::mirror() {
  bool any = false;
  for (const auto& [normal, images] : prices_.mirrors) {
    for (const std::uint8_t wanted : {0, 1}) {
      BlockStates both = ledger_.state();
      for (Index block = 1; block < images.size(); ++block) {
        if (ledger_.state()[images[block]] == wanted) both[block] = wanted;
      }
      any = moves_.fuse(both) || any;
    }
  }
  return any;
}

// By small moves, in each half by itself, since the halves need not be cut into the same blocks.
void Carver::smooth() {
  moves_.repeat_in({});
  for (const double share : gentle_volumes) {
    const double volume = share * site_.complex.grid.box().volume();
    if (moves_.push_faces(volume)) moves_.push_faces(volume);
  }
  moves_.repeat_in(prices_.mirrors);
}

void Carver::descend() {
  for (int pass = 0; pass < most_passes; ++pass) {
    bool any = moves_.push_faces(unbounded);
    any = moves_.drill_columns() || any;
    any = moves_.cut_corners() || any;
    any = mirror() || any;
    if (!prices_.mirrors.empty()) smooth();
    if (!any) return;
  }
}

// From 0 to 1 for each line, so that all its pieces change together.
IdVector<WaiverId, double> Carver::chances() {
  IdVector<WaiverId, double> numbers(site_.problem.waivers.size());
  for (double& number : numbers) number = static_cast<double>(random_()) / std::mt19937::max();
  return numbers;
}

void Carver::raise(std::vector<double>& factors) {
  const IdVector<WaiverId, double> luck = chances();
  for (Index piece = 0; piece < factors.size(); ++piece) {
    factors[piece] =
        1 + (factors[piece] - 1) * stress_kept +
        most_stress * luck[site_.problem.pieces[piece].waiver] * ledger_.share_due(piece);
  }
}

// The largest first.
std::vector<std::vector<Index>> Carver::pieces() const {
  DisjointSets sets(site_.size());
  for (Index block = 1; block < site_.size(); ++block) {
    for (const Site::Wall& wall : site_.walls[block]) {
      if (ledger_.is_solid(block) && ledger_.is_solid(wall.beyond)) sets.join(block, wall.beyond);
    }
  }
  std::vector<std::vector<Index>> all = sets.sets();
  std::erase_if(all, [&](const std::vector<Index>& set) { return !ledger_.is_solid(set[0]); });
  std::ranges::stable_sort(all, std::greater{}, [&](const std::vector<Index>& set) {
    double volume = 0;
    for (const Index block : set) volume += site_.volume(block);
    return volume;
  });
  return all;
}

// Keeps the largest piece of the solid in hand, if that is the best so far.
void Carver::judge() {
  const std::vector<std::vector<Index>> all = pieces();
  for (std::size_t i = 1; i < all.size(); ++i) {
    for (const Index block : all[i]) ledger_.flip(block);
  }
  if (ledger_.cost() < best_cost_) {
    best_cost_ = ledger_.cost();
    best_ = ledger_.state();
  }
  ledger_.undo();
}

// Judges the solid in hand, and its fusions with the best.
void Carver::offer() {
  const double before = best_cost_;
  judge();
  const BlockStates found = ledger_.state();
  moves_.fuse(best_);
  judge();
  ledger_.move_to(best_);
  moves_.fuse(found);
  judge();
  if (best_cost_ > before - least_gain) return;
  ledger_.move_to(best_);
  descend();
  judge();
}

}  // namespace wm::detail::curved
