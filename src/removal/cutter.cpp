#include "removal/cutter.hpp"

#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Splitter.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS_Shell.hxx>
#include <array>
#include <cmath>

#include "wm/detail/base/disjoint_sets.hpp"

namespace wm::cad::detail {
namespace {

constexpr std::array<double, 4> fuzz_factors{1, 8, 64, 512};

template <class Shapes>
TopTools_ListOfShape list_of(const Shapes& shapes) {
  TopTools_ListOfShape list;
  for (const TopoDS_Shape& shape : shapes) list.Append(shape);
  return list;
}

bool is_internal(const TopoDS_Shape& shape) {
  return shape.Orientation() == TopAbs_INTERNAL;
}

// Without the faces that dangle inside it, where a tool ended.
std::vector<TopoDS_Face> boundary_of(const TopoDS_Solid& cell) {
  std::vector<TopoDS_Face> faces = faces_of(cell);
  std::erase_if(faces, is_internal);
  return faces;
}

TopoDS_Solid solid_within(const std::vector<TopoDS_Face>& faces) {
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  TopTools_ListOfListOfShape blocks;
  TopTools_IndexedDataMapOfShapeListOfShape neighbours;
  BOPTools_AlgoTools::MakeConnexityBlocks(compound_of(faces), TopAbs_EDGE, TopAbs_FACE, blocks,
                                          neighbours);
  for (const TopTools_ListOfShape& block : blocks) {
    TopoDS_Shell shell;
    builder.MakeShell(shell);
    for (const TopoDS_Shape& face : block) builder.Add(shell, face);
    shell.Closed(true);
    builder.Add(solid, shell);
  }
  return solid;
}

// The cells come from one operation, so neighbours share their faces: dropping those unites them.
Pieces unite_cells(const Pieces& cells) {
  wm::detail::DisjointSets groups(cells.size());
  TopTools_DataMapOfShapeInteger owners;
  TopTools_MapOfShape shared;
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    for (const TopoDS_Face& face : boundary_of(cells[cell])) {
      if (const int* owner = owners.Seek(face)) {
        groups.join(*owner, cell);
        shared.Add(face);
      }
      owners.Bind(face, cell);
    }
  }
  Pieces united;
  for (const auto& group : groups.sets()) {
    std::vector<TopoDS_Face> faces;
    for (const auto cell : group) {
      for (const TopoDS_Face& face : boundary_of(cells[cell])) {
        if (!shared.Contains(face)) faces.push_back(face);
      }
    }
    united.push_back(solid_within(faces));
  }
  return united;
}

// Curved faces stay as they are: looking for their seam, the kernel can loop for ever. So do faces
// with an edge or vertex inside them, where the piece touches itself: later cuts must know of it.
void protect_faces(const TopoDS_Shape& piece, ShapeUpgrade_UnifySameDomain& merger) {
  for (const TopoDS_Face& face : faces_of(piece)) {
    TopTools_IndexedMapOfShape parts;
    TopExp::MapShapes(face, TopAbs_EDGE, parts);
    TopExp::MapShapes(face, TopAbs_VERTEX, parts);
    if (BRepAdaptor_Surface(face, /*restriction=*/false).GetType() != GeomAbs_Plane ||
        std::any_of(parts.cbegin(), parts.cend(), is_internal)) {
      for (int i = 1; i <= parts.Extent(); ++i) merger.KeepShape(parts(i));
    }
  }
}

TopoDS_Shape with_faces_merged(const TopoDS_Shape& piece) {
  ShapeUpgrade_UnifySameDomain merger(piece);
  protect_faces(piece, merger);
  merger.Build();
  return merger.Shape();
}

TopoDS_Shape unchanged(const TopoDS_Shape& piece) {
  return piece;
}

TopoDS_Shape mended(const TopoDS_Shape& piece) {
  return healed(piece);
}

// The first of these forms of a piece that is valid and has its volume.
std::optional<TopoDS_Solid> tidied(const TopoDS_Solid& piece, double volume, double slack) {
  for (const auto treat : {with_faces_merged, unchanged, mended}) {
    try {
      TopoDS_Shape copy = BRepBuilderAPI_Copy(piece);
      BRepTools::RemoveInternals(copy, /*force=*/false);
      const Pieces result = solids_of(treat(copy));
      if (result.size() == 1 && BRepCheck_Analyzer(result[0]).IsValid() &&
          std::abs(volume_of(result) - volume) <= slack) {
        return result[0];
      }
    } catch (const Standard_Failure&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace

Cutter::Cutter(const Solid& solid, Budget budget)
    : fuzz_(std::max(BRep_Tool::MaxTolerance(solid.shape(), TopAbs_VERTEX),
                     1e-8 * solid.bounds().diagonal().norm())),
      volume_slack_(1e-7 * solid.volume()),
      budget_(std::move(budget)) {}

template <class Operation, class Tools>
std::optional<Pieces> Cutter::run(const Pieces& objects, const Tools& tools, double fuzz) const {
  Operation operation;
  operation.SetArguments(list_of(objects));
  operation.SetTools(list_of(tools));
  operation.SetFuzzyValue(fuzz);
  operation.SetNonDestructive(true);
  operation.SetToFillHistory(false);
  operation.SetCheckInverted(false);
  const Progress progress(budget_);
  operation.Build(progress.range());
  budget_.check();
  if (operation.HasErrors()) return std::nullopt;
  return solids_of(operation.Shape());
}

// Pieces that share nothing with one another, without marks of the cutting and without crumbs.
std::optional<Pieces> Cutter::finish(const Pieces& rough) const {
  Pieces pieces;
  for (const TopoDS_Solid& piece : rough) {
    budget_.check();
    const double volume = volume_of(piece);
    if (std::abs(volume) <= volume_slack_ / 100) continue;
    if (volume < 0) return std::nullopt;
    const auto tidy = tidied(piece, volume, volume_slack_ / 10);
    if (!tidy) return std::nullopt;
    pieces.push_back(*tidy);
  }
  return pieces;
}

std::optional<Division> Cutter::regroup(const TopoDS_Solid& piece, const Pieces& cells,
                                        const Judge& judge) const {
  Division sorted;
  for (const TopoDS_Solid& cell : cells) {
    const std::optional<bool> chosen = judge(solid_within(boundary_of(cell)));
    if (!chosen) return std::nullopt;
    (*chosen ? sorted.chosen : sorted.others).push_back(cell);
  }
  if (sorted.others.empty()) return Division{{piece}, {}};
  if (sorted.chosen.empty()) return Division{{}, {piece}};
  const auto chosen = finish(unite_cells(sorted.chosen));
  const auto others = finish(unite_cells(sorted.others));
  if (!chosen || !others) return std::nullopt;
  return Division{*chosen, *others};
}

std::optional<Division> Cutter::divide(const TopoDS_Solid& piece,
                                       const std::vector<TopoDS_Face>& faces,
                                       const Judge& judge) const {
  if (faces.empty()) return regroup(piece, {piece}, judge);
  const double volume = volume_of(piece);
  for (const double factor : fuzz_factors) {
    const auto cells = run<BRepAlgoAPI_Splitter>({piece}, faces, factor * fuzz_);
    if (!cells || std::abs(volume_of(*cells) - volume) > factor * volume_slack_) continue;
    auto division = regroup(piece, *cells, judge);
    if (division && std::abs(volume_of(division->chosen) + volume_of(division->others) - volume) <=
                        volume_slack_) {
      return division;
    }
  }
  return std::nullopt;
}

Pieces Cutter::subtract(const Pieces& from, const Pieces& tools, double expected) const {
  if (from.empty() || tools.empty()) return from;
  std::optional<Pieces> best;
  double least_error = Precision::Infinite();
  for (const double factor : fuzz_factors) {
    const auto rough = run<BRepAlgoAPI_Cut>(from, tools, factor * fuzz_);
    const auto pieces = rough ? finish(*rough) : std::nullopt;
    if (!pieces) continue;
    if (const double error = std::abs(volume_of(*pieces) - expected); error < least_error) {
      best = pieces;
      least_error = error;
    }
    if (least_error <= volume_slack_) break;
  }
  if (!best) kernel_failed("subtracting one solid from another", "the result is not valid");
  return *best;
}

double Cutter::volume_outside(const Pieces& from, const Pieces& tools, double expected) const {
  try {
    return volume_of(subtract(from, tools, expected));
  } catch (const GeometryError&) {
    const auto slivers = run<BRepAlgoAPI_Cut>(from, tools, fuzz_);
    if (!slivers) throw;
    double sum = 0;
    for (const TopoDS_Solid& sliver : *slivers) sum += std::abs(volume_of(sliver));
    return sum;
  }
}

}  // namespace wm::cad::detail
