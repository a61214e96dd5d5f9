#pragma once

#include "wm/detail/base/inline.hpp"
#include "wm/detail/core/validation.hpp"
#include "wm/solid.hpp"

WM_INLINE void wm::validate(const Solid& solid) {
  using detail::Element;
  detail::validate_tolerance(solid.tolerance);
  detail::validate_points(solid.vertices);
  detail::validate_ends(solid.vertices, solid.edges, "edges");
  if (solid.faces.empty()) throw InputError("", "faces", "the solid has none");

  IdVector<EdgeId, std::vector<FaceId>> users(solid.edges.size());
  IdVector<EdgeId, int> balance(solid.edges.size());
  for (const FaceId id : solid.faces.ids()) {
    const Solid::Face& face = solid.faces[id];
    detail::validate_face(solid, face, face.plane, {"faces", id.index()});
    for (const Loop& loop : face.loops) {
      for (const HalfEdge& side : loop) {
        users[side.edge].push_back(id);
        balance[side.edge] += side.reversed ? -1 : 1;
      }
    }
  }
  for (const EdgeId id : solid.edges.ids()) {
    const Element place{"edges", id.index()};
    place.require(balance[id] == 0 && !users[id].empty(), "the boundary has a gap here");
    place.require(std::ranges::is_permutation(users[id], solid.edges[id].faces),
                  "its faces are not those whose loops use it");
  }
  IdVector<FaceId, int> listings(solid.faces.size());
  for (std::size_t i = 0; i < solid.shells.size(); ++i) {
    for (const FaceId face : solid.shells[i].faces) {
      Element{"shells", i}.require(solid.faces.contains(face),
                                   "it names a face that does not exist");
      ++listings[face];
    }
  }
  for (const FaceId id : solid.faces.ids()) {
    Element{"faces", id.index()}.require(listings[id] == 1, "it must belong to exactly one shell");
  }
  if (!(solid.volume() > 0)) throw InputError("", "faces", "the solid is inside out");
}
