#pragma once
// STEP that is known to read back. A reader mends and rebuilds curved faces in its own way, and can
// fail at a sliver.

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "wm/cad/solid.hpp"

namespace wm::cad::detail {

/// Reading takes longer than all else, and the solids of one list share most of their faces. So it
/// remembers the faces that it has read back. Any thread may use it.
class CheckedStep {
public:
  /// As format_step().
  /// \throws GeometryError if the result does not read back as a valid solid.
  [[nodiscard]] std::string format(const Solid& solid, const std::string& name);

private:
  std::mutex mutex_;
  std::set<std::vector<double>> known_faces_;  // Each by its kind and some points of its edges.
};

}  // namespace wm::cad::detail
