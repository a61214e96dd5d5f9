#pragma once
// The solids of one list share most of their faces, and the kernel's tests of a face are slow.

#include <TopoDS_Face.hxx>
#include <mutex>
#include <set>
#include <vector>

namespace wm::cad::detail {

/// The faces that have passed some test, by their geometry. Any thread may use it.
class KnownFaces {
public:
  [[nodiscard]] bool empty() const;
  /// Those of a shape that are not known.
  [[nodiscard]] std::vector<TopoDS_Face> others_in(const TopoDS_Shape& shape) const;
  /// Adds all of a shape.
  void add(const TopoDS_Shape& shape);

private:
  mutable std::mutex mutex_;
  std::set<std::vector<double>> fingerprints_;
};

}  // namespace wm::cad::detail
