#include "curved/carving/ledger.hpp"

#include <ranges>
#include <utility>

namespace wm::detail::curved {
namespace {

// Faces that meet more sharply than this form a cusp, which is as hard to make as to model.
constexpr double sharpest_cosine = 0.998;

// What an end costs more, once it is to be avoided. That doubles each time.
constexpr double price_of_trouble = 1;
// The factor on all other ends. A plainer solid is likelier to be built.
constexpr double rise_of_all_ends = 1.4;

// For each of `count` things, the items that `list_for(item, put)` names it for, each once.
template <class ListFor>
Lists<Index> inverse_of(std::size_t count, std::size_t items, const ListFor& list_for) {
  return Lists<Index>::gather(count, [&](const auto& put) {
    std::vector<Index> last(count, no_index);
    for (Index item = 0; item < items; ++item) {
      list_for(item, [&](Index thing) {
        if (std::exchange(last[thing], item) != item) put(thing, item);
      });
    }
  });
}

}  // namespace

void Ledger::Pending::add(std::span<const Index> items) {
  for (const Index item : items) {
    if (std::exchange(listed_[item], 1) == 0) items_.push_back(item);
  }
}

template <class Visit>
void Ledger::Pending::drain(const Visit& visit) {
  for (const Index item : items_) {
    listed_[item] = 0;
    visit(item);
  }
  items_.clear();
}

Ledger::Ledger(const Site& site, const Prices& prices)
    : site_(site),
      prices_(prices),
      piece_prices_(prices.pieces),
      solid_(site.size()),
      exists_(site.problem.edges.size()),
      dues_(prices.pieces.size(), Due::nothing),
      sightings_(dues_.size()),
      ray_hits_(prices.rays.size()),
      edges_(exists_.size()),
      pieces_(dues_.size()) {
  index_seams(site.complex, site.sketches.scale.size);
  index_prices();
  for (const double price : prices.blocks) cost_ -= std::min(price, 0.0);
  for (const Prices::Ray& ray : prices.rays) cost_ -= std::min(ray.price, 0.0);
  for (Index piece = 0; piece < dues_.size(); ++piece) update_piece(piece);
  keep();
}

void Ledger::index_seams(const CellComplex& complex, double size) {
  const CellEdge* before = nullptr;
  bool follows = false;
  std::vector<Spoke> ring;
  for (const CellEdge& edge : complex.edges) {
    const double speed = complex.curves[edge.curve].curve.velocity(edge.range.from).norm();
    follows = follows && before->curve == edge.curve &&
              (edge.range.from - before->range.to) * speed <= complex.grid.scale().slack;
    before = &edge;
    if (edge.ring.empty()) continue;
    ring.clear();
    for (const CellSpoke& spoke : edge.ring) {
      const auto first = std::ranges::find_if(edge.ring, [&](const CellSpoke& other) {
        return other.inward.dot(spoke.inward) > sharpest_cosine;
      });
      ring.push_back({spoke.surface, complex.blocks[spoke.cell].index(),
                      static_cast<Index>(first - edge.ring.begin())});
    }
    const SpaceCurve& curve = complex.curves[edge.curve].curve;
    Seam seam{.length = edge.range.width() * speed / size,
              .ends = {curve.at(edge.range.from), curve.at(edge.range.to)}};
    if (std::exchange(follows, true)) {
      seam.before = seams_.size() - 1;
      seams_.back().after = seams_.size();
    }
    seams_.push_back(seam);
    seam_rings_.add(ring);
  }
  creases_.resize(seams_.size());
  pending_seams_ = Pending(seams_.size());
  block_seams_ = inverse_of(solid_.size(), seams_.size(), [&](Index seam, const auto& put) {
    for (const Spoke& spoke : seam_rings_[seam]) put(spoke.block);
  });
}

void Ledger::index_prices() {
  const DecisionProblem& problem = site_.problem;
  const std::size_t blocks = solid_.size();
  edge_pieces_ = inverse_of(exists_.size(), dues_.size(), [&](Index piece, const auto& put) {
    for (const auto& candidate : problem.pieces[piece].candidates) put(candidate.edge.index());
  });
  edge_rings_ = Lists<Index>::gather(exists_.size(), [&](const auto& put) {
    for (const EdgeId edge : problem.edges.ids()) {
      for (const auto& spoke : problem.edges[edge].ring) put(edge.index(), spoke.block.index());
    }
  });
  block_edges_ = inverse_of(blocks, exists_.size(), [&](Index edge, const auto& put) {
    if (edge_pieces_[edge].empty()) return;
    for (const Index block : edge_rings_[edge]) put(block);
  });
  block_pieces_ = inverse_of(blocks, dues_.size(), [&](Index piece, const auto& put) {
    for (const auto& candidate : problem.pieces[piece].candidates) {
      for (const BlockId block : candidate.cover) put(block.index());
    }
  });
  block_rays_ = inverse_of(blocks, ray_hits_.size(), [&](Index ray, const auto& put) {
    for (const Index block : prices_.rays[ray].blocks) put(block);
  });
  partnered_ = inverse_of(dues_.size(), dues_.size(), [&](Index piece, const auto& put) {
    put(piece);
    for (const Index partner : prices_.partners[piece]) put(partner);
  });
  block_pairs_ = Lists<std::pair<Index, double>>::gather(blocks, [&](const auto& put) {
    for (const auto& [two, price] : prices_.pairs) {
      put(two[0], std::pair(two[1], price));
      put(two[1], std::pair(two[0], price));
    }
  });
}

void Ledger::toggle(Index block) {
  solid_[block] ^= 1U;
  const int sign = is_solid(block) ? 1 : -1;
  double price = prices_.blocks[block];
  for (const Index ray : block_rays_[block]) {
    ray_hits_[ray] += sign;
    if (ray_hits_[ray] == (sign > 0 ? 1 : 0)) price += prices_.rays[ray].price;
  }
  cost_ += sign * price;
  bulk_loss_ += sign * price;
}

void Ledger::flip(Index block) {
  ++work_;
  toggle(block);
  flipped_.push_back(block);
  for (const auto& [other, price] : block_pairs_[block])
    cost_ += solid_[other] != solid_[block] ? price : -price;
  edges_.add(block_edges_[block]);
  for (const Index& piece : block_pieces_[block]) {
    if (sightings_[piece] > 0) pieces_.add({&piece, 1});
  }
  pending_seams_.add(block_seams_[block]);
}

void Ledger::toggle_edge(Index index) {
  exists_[index] ^= 1U;
  for (const Index piece : edge_pieces_[index]) sightings_[piece] += exists_[index] != 0 ? 1 : -1;
}

void Ledger::update_edge(Index index) {
  const std::span<const Index> ring = edge_rings_[index];
  std::array<std::uint32_t, 2> positions{};
  std::size_t on = 0;
  bool before = is_solid(ring.back());
  for (std::uint32_t i = 0; i < ring.size(); ++i) {
    if (std::exchange(before, is_solid(ring[i])) != is_solid(ring[i])) positions[on++ % 2] = i;
  }
  const bool exists =
      on > 2 ||
      (on == 2 && std::ranges::count(site_.problem.edges[EdgeId{index}].flat, positions) == 0);
  if (exists == (exists_[index] != 0)) return;
  toggle_edge(index);
  old_edges_.push_back(index);
  pieces_.add(edge_pieces_[index]);
}

Ledger::Due Ledger::due_for(Index index) const {
  const DecisionProblem::Piece& piece = site_.problem.pieces[index];
  const bool is_visible = !piece.blank && piece.visibility == Visibility::visible;
  bool covered = false;
  for (const DecisionProblem::Candidate& candidate : piece.candidates) {
    if (sightings_[index] == 0) break;
    covered = covered || std::ranges::any_of(candidate.cover, [&](BlockId block) {
                return is_solid(block.index());
              });
    if (covered && piece.blank) break;
    if (exists_[candidate.edge.index()] == 0) continue;
    if (piece.blank && !candidate.optional) return Due::all;
    if (piece.blank) continue;
    if (piece.visibility == Visibility::unstated || is_visible != covered) return Due::nothing;
    if (is_visible && site_.sketches.views[piece.view].scope().omits_hidden_lines())
      return Due::all;
    if (is_visible || !candidate.optional) return Due::some;
  }
  return piece.blank ? Due::nothing : Due::all;
}

double Ledger::share_due(Index piece) const {
  if (dues_[piece] == Due::nothing) return 0;
  const bool is_beside = std::ranges::any_of(
      prices_.partners[piece], [&](Index partner) { return dues_[partner] == Due::nothing; });
  return (dues_[piece] == Due::some ? share_if_mistyped : 1) *
         (is_beside ? share_beside_a_line : 1);
}

void Ledger::update_piece(Index piece) {
  const Due due = due_for(piece);
  if (due == dues_[piece]) return;
  for (const Index each : partnered_[piece]) cost_ -= piece_prices_[each] * share_due(each);
  old_dues_.emplace_back(piece, std::exchange(dues_[piece], due));
  for (const Index each : partnered_[piece]) cost_ += piece_prices_[each] * share_due(each);
}

double Ledger::cost_of_seam(Index seam) const {
  const Crease& own = creases_[seam];
  const Seam& place = seams_[seam];
  double cost = own.touches ? price_of_a_contact + price_of_contact_length * place.length : 0;
  if (own.surfaces != 0) cost += price_of_edge_length * place.length;
  for (const int end : {0, 1}) {
    const Index next = end == 0 ? place.before : place.after;
    const Index other = next == no_index ? 0 : creases_[next].surfaces;
    if (other == own.surfaces) continue;
    if (own.surfaces != 0) cost += place.end_prices[end];
    if (other != 0) cost += seams_[next].end_prices[1 - end];
  }
  return cost;
}

void Ledger::update_seam(Index seam) {
  const auto ring = seam_rings_[seam];
  std::array<const Spoke*, 2> sides{};
  std::size_t on = 0;
  bool before = is_solid(ring.back().block);
  for (const Spoke& spoke : ring) {
    if (std::exchange(before, is_solid(spoke.block)) != is_solid(spoke.block))
      sides[on++ % 2] = &spoke;
  }
  Crease crease;
  if (on > 2 || (on == 2 && sides[0]->surface != sides[1]->surface)) {
    const auto [low, high] = std::minmax(sides[0]->surface, sides[1]->surface);
    crease.surfaces = 1 + low * site_.complex.grid.surfaces().size() + high;
    crease.touches = on > 2 || sides[0]->direction == sides[1]->direction;
  }
  if (crease.surfaces == creases_[seam].surfaces && crease.touches == creases_[seam].touches)
    return;
  cost_ -= cost_of_seam(seam);
  old_creases_.emplace_back(seam, std::exchange(creases_[seam], crease));
  cost_ += cost_of_seam(seam);
}

double Ledger::cost() {
  edges_.drain([&](Index edge) { update_edge(edge); });
  pieces_.drain([&](Index piece) { update_piece(piece); });
  pending_seams_.drain([&](Index seam) { update_seam(seam); });
  return cost_;
}

void Ledger::undo() {
  for (Pending* pending : {&edges_, &pieces_, &pending_seams_}) pending->drain([](Index) {});
  for (const Index block : flipped_) toggle(block);
  for (const Index edge : old_edges_) toggle_edge(edge);
  for (const auto& [piece, due] : std::views::reverse(old_dues_)) dues_[piece] = due;
  for (const auto& [seam, crease] : std::views::reverse(old_creases_)) creases_[seam] = crease;
  cost_ = kept_cost_;
  keep();
}

void Ledger::keep() {
  kept_cost_ = cost();
  bulk_loss_ = 0;
  flipped_.clear();
  old_edges_.clear();
  old_dues_.clear();
  old_creases_.clear();
}

void Ledger::move_to(const BlockStates& state) {
  for (Index block = 1; block < solid_.size(); ++block) {
    if (state[block] != solid_[block]) flip(block);
  }
  keep();
}

void Ledger::avoid(std::span<const Vec3> places, double radius) {
  for (Index seam = 0; seam < seams_.size(); ++seam) {
    for (const int end : {0, 1}) {
      const auto is_near = [&](const Vec3& place) {
        return (place - seams_[seam].ends[end]).norm() <= radius;
      };
      double& price = seams_[seam].end_prices[end];
      cost_ -= cost_of_seam(seam);
      price = std::ranges::any_of(places, is_near) ? 2 * price + price_of_trouble
                                                   : rise_of_all_ends * price;
      cost_ += cost_of_seam(seam);
    }
  }
  keep();
}

void Ledger::stress(std::span<const double> factors) {
  for (Index piece = 0; piece < dues_.size(); ++piece) {
    const double price = prices_.pieces[piece] * factors[piece];
    cost_ += (price - std::exchange(piece_prices_[piece], price)) * share_due(piece);
  }
  keep();
}

}  // namespace wm::detail::curved
