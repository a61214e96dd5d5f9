#pragma once
/// \file
/// A solid of any kind, and what can be done with it whether or not wm::cad holds it.

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "wm/budget.hpp"
#include "wm/io/reading.hpp"
#include "wm/projection.hpp"
#include "wm/solid.hpp"
#include "wm/tangent_edges.hpp"

namespace wm {
namespace cad {
class Solid;
struct CsgTree;
}  // namespace cad
namespace detail {
class PartBody;
}

/// What wm::cad adds to solve() and to a Part. It is opaque; cad::kernel() gives it.
class Kernel;

/// Supplies the kernel at the moment when it is needed, for a `purpose` such as `a drawing with
/// curves`. It may be called again. It returns null if there is none, or throws. When the function
/// is empty, a program has the kernel if it is linked with wm::cad.
using KernelSource = std::function<const Kernel*(const std::string& purpose)>;

/// The kinds of file that hold a Part.
enum class PartFormat {
  obj,   ///< Triangles, as are the next two. None of the three states a unit.
  stl,   ///< STL.
  off,   ///< Geomview OFF.
  json,  ///< A wm::Solid, so flat faces only.
  step,  ///< STEP. This and the rest need wm::cad.
  iges,  ///< IGES, which is written only.
  csg,   ///< The tree of a turned part, as JSON.
  scad,  ///< The same for OpenSCAD, which is written only.
};

/// A wm::Solid or a cad::Solid. It never changes, so copies are cheap.
class Part {
public:
  /// A part with flat faces. It turns to `kernel` only for STEP and IGES.
  explicit Part(Solid solid, KernelSource kernel = {});
  /// For wm's own use; cad::part_of() makes a part of a cad::Solid.
  explicit Part(std::shared_ptr<const detail::PartBody> body) : body_(std::move(body)) {}

  [[nodiscard]] double volume() const;            ///< The volume of the material.
  [[nodiscard]] double area() const;              ///< The area of the boundary.
  [[nodiscard]] Box3 bounds() const;              ///< The box around it.
  [[nodiscard]] std::size_t face_count() const;   ///< How many faces it has.
  [[nodiscard]] std::size_t piece_count() const;  ///< How many separate pieces it has.
  [[nodiscard]] Unit unit() const;                ///< The unit of its lengths.
  /// A phrase for each feature of a turned part.
  [[nodiscard]] std::vector<std::string> features() const;

  /// The solid, unless the kernel holds it.
  [[nodiscard]] const Solid* polyhedron() const;
  /// The solid, if the kernel holds it; see also cad::solid_of().
  [[nodiscard]] const cad::Solid* cad_solid() const;
  /// The body and features of a turned part; null for any other.
  [[nodiscard]] const cad::CsgTree* tree() const;

  /// The same part elsewhere. A turned part loses its tree.
  [[nodiscard]] Part moved(const Vec3& shift) const;
  /// The same part with its lengths in another unit. A turned part loses its tree. If either unit
  /// is unknown, or they are the same, nothing changes.
  [[nodiscard]] Part converted(Unit unit) const;

  /// The contents of a file. STEP with curved faces is read back before it is given.
  /// \throws UnsupportedError if the format cannot hold this part, or needs an absent wm::cad.
  /// \throws GeometryError if the kernel fails, or the STEP does not read back as a valid solid.
  [[nodiscard]] std::string format(PartFormat format, const std::string& name = "solid") const;

  /// Its views. Each has the name and frame of a view of `pattern`, and shows what that one shows:
  /// hidden lines or none, a section, a part.
  /// \throws GeometryError if the kernel fails; Interrupted if the budget runs out.
  [[nodiscard]] Drawing project_like(const Drawing& pattern,
                                     TangentEdges tangent_edges = TangentEdges::left_out,
                                     const Budget& budget = {}) const;

  /// As wm::check() or cad::check(). The numbers are compared as they are; see compare().
  [[nodiscard]] std::vector<Mismatch> check(const Drawing& drawing,
                                            const Budget& budget = {}) const;

private:
  std::shared_ptr<const detail::PartBody> body_;
};

/// The format of a file that holds a solid, by its extension; for `.json`, by its content. Nothing
/// for any other file.
[[nodiscard]] std::optional<PartFormat> part_format(const std::filesystem::path& path);

/// A part that was read from a file.
struct PartFile {
  Part part;                       ///< The solid.
  std::vector<std::string> notes;  ///< Sentences on what was mended or left out.
};

/// The solid in an OBJ, STL, OFF, STEP or JSON file. Of the options, the tolerance (for a mesh),
/// the limit on the file's size and the budget apply.
/// \throws InputError with file and place; UnsupportedError for other formats.
[[nodiscard]] PartFile read_part(const std::filesystem::path& path,
                                 const io::ReadOptions& options = {},
                                 const KernelSource& kernel = {});

/// How a part and the drawing in a file differ.
struct PartComparison {
  std::size_t reading = 0;    ///< The position in Interpretation::readings that comes closest.
  bool converted = false;     ///< Whether the part was converted to the drawing's unit.
  Vec3 shift = Vec3::Zero();  ///< How far it was moved after that.
  std::vector<Mismatch> mismatches;  ///< Empty if it fits.
};

/// Compares a part with the first reading that it fits, or else with the likeliest, unless another
/// comes much closer. The part is converted to the drawing's unit if both are known. A sheet has no
/// origin, so the part is moved onto its views; it is never turned.
/// \throws InputError if there is no reading; Interrupted if the budget runs out.
[[nodiscard]] PartComparison compare(const Part& part, const io::Interpretation& interpretation,
                                     const Budget& budget = {});

}  // namespace wm
