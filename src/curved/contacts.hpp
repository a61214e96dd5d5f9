#pragma once
// The curves where two surfaces meet, and where one turns away from the viewer.

#include <vector>

#include "curved/carrier.hpp"

namespace wm::detail::curved {

/// Where two different surfaces cross or touch along a curve; at least the parts inside `box`.
/// Lines, circles and the ellipses of cylinders are exact. So is every curve of tangency, which a
/// numerical method could not follow. Given `seeds`, only those other curves are followed that
/// pass near one of them.
[[nodiscard]] std::vector<SpaceCurve> contacts(const Carrier& a, const Carrier& b, const Box3& box,
                                               const Scale& scale,
                                               const std::vector<Vec3>* seeds = nullptr);

/// The same if they have a closed form, which is quick; otherwise nothing.
[[nodiscard]] std::optional<std::vector<SpaceCurve>> exact_contacts(const Carrier& a,
                                                                    const Carrier& b,
                                                                    const Box3& box,
                                                                    const Scale& scale);

/// The silhouettes of a surface; at least the parts inside `box`. None if it is seen edge on.
[[nodiscard]] std::vector<SpaceCurve> silhouettes(const Carrier& surface, const Vec3& sight,
                                                  const Box3& box, const Scale& scale);

/// Whether two surfaces are tangent along a curve that lies on both.
[[nodiscard]] bool are_tangent(const Carrier& a, const Carrier& b, const SpaceCurve& curve);

/// Whether a view must draw the curve along which one face runs smoothly on into another, because
/// the boundary turns away from the viewer there. The two surfaces may be the same.
[[nodiscard]] bool is_silhouette(const Carrier& a, const Carrier& b, const SpaceCurve& curve,
                                 const Vec3& sight, const Scale& scale);

/// Whether a view may lack that curve all the same. CAD programs trace the silhouette of a fillet
/// on a mesh, and lose parts of it; with more slack, that is forgiven.
[[nodiscard]] inline bool may_lose_silhouette(const Carrier& a, const Carrier& b,
                                              const Scale& scale) {
  return scale.chords && a.pipe() != nullptr && b.pipe() != nullptr;
}

}  // namespace wm::detail::curved
