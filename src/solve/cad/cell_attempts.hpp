#pragma once
// The attempts on cells at one reading: its solutions, and its closest solid.

#include <exception>

#include "solve/cad/lists.hpp"

namespace wm::detail {

/// As Workbench::on_cells(), Workbench::closest() and Workbench::work().
class CellAttempts {
public:
  /// Both must outlive this, and the lists that it gives.
  CellAttempts(const io::Reading& reading, const SolveOptions& options)
      : reading_(reading), options_(options) {}

  [[nodiscard]] std::unique_ptr<SolidList> solutions();
  [[nodiscard]] std::unique_ptr<SolidList> closest();
  [[nodiscard]] std::size_t work() const { return work_; }

private:
  Approach& whole();
  const Built& built();
  bool fits();
  std::unique_ptr<SolidList> least_corrected();
  bool is_worth_carving(std::optional<double> misfit);

  const io::Reading& reading_;
  const SolveOptions& options_;
  std::optional<Approach> whole_;
  std::optional<Built> built_;   // Its closest solid.
  std::exception_ptr too_many_;  // Why there is no `whole_`.
  std::exception_ptr failure_;   // Why there is no `built_`.
  std::size_t work_ = 0;
};

}  // namespace wm::detail
