#pragma once
// The demands that have no compact clauses: that a solid is connected, and that it is manifold.

#include <memory>
#include <optional>
#include <vector>

#include "wm/detail/search/propagator.hpp"
#include "wm/detail/search/topology.hpp"

namespace wm::search::detail {

struct Demands {
  bool connected = false;
  bool manifold = false;
  bool without_cavities = false;  ///< For ranking: only Filters::objections() reads it.
};

/// Holds scratch space, so each thread needs its own copy.
class Filters {
public:
  Filters(const DecisionProblem& problem, const Formula& formula, Demands demands);

  /// Whether the demands can still be met after the propagator's last level. Blocks that can no
  /// longer be joined to the solid are made holes.
  bool prune(Propagator& propagator, Meter& meter);
  /// Clauses that every admitted solution meets and these complete values do not. None if the
  /// values are admitted.
  std::vector<std::vector<Literal>> objections(Values values, Meter& meter);
  /// Joins the inputs that the demands tie together.
  void join(DisjointSets& variables) const;

private:
  bool keep_connected(Propagator& propagator, Meter& meter);
  bool stays_manifold(const Propagator& propagator, Meter& meter);

  Variable first_gate_;
  std::optional<Patches> pieces_;
  std::optional<Patches> spaces_;
  std::vector<Contact> contacts_;
  Lists<Index> contacts_of_;  // For each input.
  std::vector<std::uint64_t> checked_in_;
  std::uint64_t round_ = 0;
};

/// The filters that the options ask for; null if they ask for none.
[[nodiscard]] std::shared_ptr<const Filters> make_filters(const DecisionProblem& problem,
                                                          const Formula& formula,
                                                          const Options& options);

}  // namespace wm::search::detail

#ifdef WM_HEADER_ONLY
#include "wm/detail/search/filters.ipp"
#endif
