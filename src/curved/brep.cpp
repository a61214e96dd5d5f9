// A boundary in the kernel's form. Nothing is intersected or sewn: the topology is known already.

#include "curved/brep.hpp"

#include <BRep_Builder.hxx>
#include <Geom2dAPI_Interpolate.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Precision.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <map>

#include "curved/boundary.hpp"
#include "curved/kernel_geometry.hpp"
#include "kernel/kernel.hpp"
#include "kernel/known_faces.hpp"
#include "wm/cad/curved_blocks.hpp"

namespace wm::detail::curved {
namespace {

using cad::detail::to_pnt;

Handle(Geom2d_Curve) line_through(const Vec2& point, double t, const Vec2& direction) {
  const Vec2 origin = point - t * direction;
  return new Geom2d_Line(gp_Pnt2d(origin.x(), origin.y()), gp_Dir2d(direction.x(), direction.y()));
}

// An edge in the coordinates of a curved face, with the edge's own parameter.
Handle(Geom2d_Curve)
    curve_on(const Carrier& surface, const KernelSurface& in_kernel, const SpaceCurve& curve,
             const Boundary::Use& use, const Scale& scale) {
  const Range range = curve.range();
  const int count = 8 + static_cast<int>(curve.is_line() ? 0 : 8 * curve.spans().size());
  std::vector<double> parameters;
  for (int i = 0; i <= count; ++i) parameters.push_back(range.at(static_cast<double>(i) / count));
  const Polygon points = chart(surface, curve, parameters, use.t, use.uv);

  const Vec2 way = points.back() - points.front();
  const int along = std::abs(way.x()) > std::abs(way.y()) ? 0 : 1;
  const Vec2 direction = std::copysign(1.0, way[along]) * Vec2::Unit(along);
  const bool straight =
      surface.pipe() == nullptr && std::ranges::all_of(parameters, [&](double t) {
        return (surface.at(use.uv + (t - use.t) * direction) - curve.at(t)).norm() <=
               2 * scale.reach;
      });
  if (straight) return line_through(use.uv, use.t, direction);

  const Handle(TColgp_HArray1OfPnt2d) places = new TColgp_HArray1OfPnt2d(1, count + 1);
  const Handle(TColStd_HArray1OfReal) times = new TColStd_HArray1OfReal(1, count + 1);
  for (int i = 0; i <= count; ++i) {
    const Vec2 place = in_kernel.coordinates(points[i]);
    places->SetValue(i + 1, gp_Pnt2d(place.x(), place.y()));
    times->SetValue(i + 1, parameters[i]);
  }
  Geom2dAPI_Interpolate interpolation(places, times, false, 1e-14);
  interpolation.Perform();
  return interpolation.Curve().get();
}

class BrepBuilder {
public:
  BrepBuilder(const Arrangement& arrangement, const Boundary& boundary)
      : arrangement_(arrangement), boundary_(boundary) {}

  TopoDS_Compound build() {
    std::map<Index, std::map<Index, TopoDS_Shell>> pieces;
    for (const Boundary::Face& face : boundary_.faces) {
      TopoDS_Shell& shell = pieces[face.piece][face.shell];
      if (shell.IsNull()) builder_.MakeShell(shell);
      builder_.Add(shell, make_face(face));
    }
    std::vector<TopoDS_Solid> solids;
    for (auto& piece : pieces) {
      builder_.MakeSolid(solids.emplace_back());
      for (auto& entry : piece.second) {
        entry.second.Closed(true);
        builder_.Add(solids.back(), entry.second);
      }
    }
    return cad::detail::compound_of(solids);
  }

private:
  // Shells that touch at a point each have their own vertex there.
  TopoDS_Vertex& vertex(Index index, Index shell) {
    TopoDS_Vertex& known = vertices_[{shell, index}];
    if (known.IsNull()) {
      builder_.MakeVertex(known, to_pnt(arrangement_.network.vertices[index]),
                          Precision::Confusion());
    }
    return known;
  }

  TopoDS_Edge& edge(Index index, Index shell) {
    TopoDS_Edge& known = edges_[index];
    if (!known.IsNull()) return known;
    const Link& link = boundary_.edges[index];
    builder_.MakeEdge(known, kernel_curve(link.curve), Precision::Confusion());
    builder_.Add(known, vertex(link.from, shell).Oriented(TopAbs_FORWARD));
    builder_.Add(known, vertex(link.to, shell).Oriented(TopAbs_REVERSED));
    builder_.Range(known, link.curve.range().from, link.curve.range().to);
    return known;
  }

  // Gives an edge and its vertices the tolerance that their distance from a face needs.
  void fit_tolerance(Index index, Index shell, const Carrier& surface,
                     const Geom_Surface& in_kernel, const Handle(Geom2d_Curve) & on_face) {
    const Link& link = boundary_.edges[index];
    const int count = link.curve.is_line() ? 2 : 44;
    double gap = 0;
    for (int i = 0; i <= count; ++i) {
      const double t = link.curve.range().at(static_cast<double>(i) / count);
      const Vec3 point = link.curve.at(t);
      if (on_face.IsNull()) {
        gap = std::max(gap, std::abs(surface.distance(point)));
      } else {
        const gp_Pnt2d uv = on_face->Value(t);
        gap = std::max(gap, in_kernel.Value(uv.X(), uv.Y()).Distance(to_pnt(point)));
      }
    }
    builder_.UpdateEdge(edge(index, shell), 2 * gap);
    for (const auto& [end, point] :
         {std::pair(link.from, link.curve.start()), {link.to, link.curve.end()}}) {
      builder_.UpdateVertex(vertex(end, shell),
                            2 * (gap + (arrangement_.network.vertices[end] - point).norm()));
    }
  }

  // At a pole, the kernel wants an edge without length to close the loop of coordinates.
  void add_pole(const Vec2& from, const Vec2& to, const TopoDS_Vertex& pole,
                const TopoDS_Face& face, TopoDS_Wire& wire) {
    if ((to - from).norm() < 1e-6) return;
    TopoDS_Edge gap;
    builder_.MakeEdge(gap);
    builder_.UpdateEdge(gap, line_through(from, 0, (to - from).normalized()), face,
                        Precision::Confusion());
    builder_.Add(gap, pole.Oriented(TopAbs_FORWARD));
    builder_.Add(gap, pole.Oriented(TopAbs_REVERSED));
    builder_.Range(gap, 0, (to - from).norm());
    builder_.Degenerated(gap, true);
    builder_.Add(wire, gap);
  }

  // For each edge of a face, its curve there going forward, and going back; a seam has both.
  using FaceCurves = std::map<Index, std::array<Handle(Geom2d_Curve), 2>>;

  TopoDS_Wire make_wire(const std::vector<Boundary::Use>& loop, const Boundary::Face& source,
                        const FaceCurves& curves, const TopoDS_Face& face) {
    const auto uv_at = [&](Dart dart, bool start) {
      const Range range = boundary_.edges[dart.link].curve.range();
      const gp_Pnt2d uv = curves.at(dart.link)[dart.forward ? 0 : 1]->Value(
          start == dart.forward ? range.from : range.to);
      return Vec2(uv.X(), uv.Y());
    };
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    Dart before = loop.back().dart;
    for (const Boundary::Use& use : loop) {
      const Link& link = boundary_.edges[use.dart.link];
      const Index start = use.dart.forward ? link.from : link.to;
      if (arrangement_.surfaces[source.surface].is_pole(arrangement_.network.vertices[start])) {
        add_pole(uv_at(before, false), uv_at(use.dart, true), vertex(start, source.shell), face,
                 wire);
      }
      builder_.Add(wire, edge(use.dart.link, source.shell)
                             .Oriented(use.dart.forward ? TopAbs_FORWARD : TopAbs_REVERSED));
      before = use.dart;
    }
    wire.Closed(true);
    return wire;
  }

  TopoDS_Face make_face(const Boundary::Face& source) {
    const Carrier& surface = arrangement_.surfaces[source.surface];
    TopoDS_Face face;
    std::vector<const SpaceCurve*> rim;
    for (const std::vector<Boundary::Use>& loop : source.loops) {
      for (const Boundary::Use& use : loop) rim.push_back(&boundary_.edges[use.dart.link].curve);
    }
    const KernelSurface in_kernel(surface, rim);
    builder_.MakeFace(face, in_kernel.handle(), Precision::Confusion());
    FaceCurves curves;
    for (const std::vector<Boundary::Use>& loop : source.loops) {
      for (const Boundary::Use& use : loop) {
        Handle(Geom2d_Curve)& curve = curves[use.dart.link][use.dart.forward ? 0 : 1];
        if (!surface.is_plane()) {
          curve = curve_on(surface, in_kernel, boundary_.edges[use.dart.link].curve, use,
                           arrangement_.scale);
        }
        fit_tolerance(use.dart.link, source.shell, surface, *in_kernel.handle(), curve);
      }
    }
    for (const auto& [index, pair] : curves) {
      if (surface.is_plane()) break;
      const TopoDS_Edge& on_face = edge(index, source.shell);
      if (pair[0].IsNull() || pair[1].IsNull()) {
        builder_.UpdateEdge(on_face, pair[pair[0].IsNull() ? 1 : 0], face, 0);
      } else {
        builder_.UpdateEdge(on_face, pair[0], pair[1], face, 0);
      }
    }
    for (const std::vector<Boundary::Use>& loop : source.loops) {
      builder_.Add(face, make_wire(loop, source, curves, face));
    }
    if (source.reversed) face.Reverse();
    return face;
  }

  const Arrangement& arrangement_;
  const Boundary& boundary_;
  BRep_Builder builder_;
  std::map<std::pair<Index, Index>, TopoDS_Vertex> vertices_;
  std::map<Index, TopoDS_Edge> edges_;
};

// Which way the faces look follows from the blocks, so it is enough to see that once.
bool is_valid(const cad::Solid& solid, cad::detail::KnownFaces* sound) {
  if (sound == nullptr) return solid.is_valid();
  const TopoDS_Shape& shape = solid.shape();
  const auto has_sound_news = [&] { return cad::detail::is_sound(shape, sound->others_in(shape)); };
  const bool valid =
      sound->empty() ? solid.is_valid() : cad::detail::guarded("checking a solid", has_sound_news);
  if (valid) sound->add(shape);
  return valid;
}

cad::Solid solid_of(const Arrangement& arrangement, const Assignment& assignment,
                    const Budget& budget) {
  const Boundary boundary = boundary_of(arrangement, assignment);
  budget.check();
  const TopoDS_Compound shape = cad::detail::guarded(
      "building a solid", [&] { return BrepBuilder(arrangement, boundary).build(); });
  cad::Solid solid(shape, arrangement.scale.tolerance, arrangement.unit);
  budget.check();
  if (is_valid(solid, arrangement.sound_faces.get())) return solid;
  // Where a face touches itself at a point, the kernel wants its wires divided in its own way.
  solid = cad::Solid(
      cad::detail::guarded("mending a solid",
                           [&] { return cad::detail::healed(shape, arrangement.scale.slack); }),
      solid.tolerance(), solid.unit());
  if (!is_valid(solid, arrangement.sound_faces.get()))
    cad::detail::kernel_failed("building a solid", "it finds the result invalid");
  return solid;
}

}  // namespace

cad::Solid solid_on_cells(const Arrangement& all, const Assignment& assignment, Fidelity fidelity,
                          const Budget& budget,
                          const std::function<void(const Arrangement&)>& inspect) {
  cad::Solid solid;
  trace_solid(*all.cells, assignment, fidelity, budget, [&](Arrangement& own) {
    own.unit = all.unit;
    Assignment pieces(own.block_count);
    for (const BlockId piece : IdRange<BlockId>{own.block_count})
      pieces.set(piece, piece != outside_block);
    solid = solid_of(own, pieces, budget);
    if (inspect) inspect(own);
  });
  return solid;
}

}  // namespace wm::detail::curved

namespace wm::cad {

Solid build_solid(const CurvedBlocks& blocks, const Assignment& assignment, const Budget& budget) {
  namespace curved = wm::detail::curved;
  curved::check_choice(blocks, assignment);
  const curved::Arrangement& all = *blocks.geometry;
  return all.cells ? curved::solid_on_cells(all, assignment, curved::Fidelity::exact, budget)
                   : curved::solid_of(all, assignment, budget);
}

}  // namespace wm::cad
