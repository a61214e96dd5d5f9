#pragma once
// The solids of one list share most of their faces, and the kernel's tests of a face are slow.

#include <TopoDS_Face.hxx>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "wm/geometry.hpp"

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

/// What each face adds to the volume of a solid, by its geometry. Any thread may use it.
class KnownVolumes {
public:
  /// The cones over the faces have their tips at `middle`, which should be within the solids' box.
  explicit KnownVolumes(Vec3 middle) : middle_(std::move(middle)) {}

  /// As detail::volume_of(), but each face is integrated once.
  [[nodiscard]] double volume_of(const TopoDS_Shape& shape);

private:
  [[nodiscard]] double cone_over(const TopoDS_Face& face);

  Vec3 middle_;
  std::mutex mutex_;
  std::map<std::vector<double>, double> cones_;
};

}  // namespace wm::cad::detail
