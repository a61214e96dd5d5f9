#pragma once
// The half of solve() and of Part that needs OpenCASCADE, as wm::wm sees it.

#include <memory>
#include <string_view>

#include "base/effort.hpp"
#include "solve/solid_list.hpp"

namespace wm::detail {

/// What a Part holds. The functions are those of Part.
class PartBody {
public:
  virtual ~PartBody() = default;

  [[nodiscard]] virtual double volume() const = 0;
  [[nodiscard]] virtual double area() const = 0;
  [[nodiscard]] virtual Box3 bounds() const = 0;
  [[nodiscard]] virtual std::size_t face_count() const = 0;
  [[nodiscard]] virtual std::size_t piece_count() const = 0;
  [[nodiscard]] virtual Unit unit() const = 0;
  [[nodiscard]] virtual std::vector<std::string> features() const { return {}; }
  [[nodiscard]] virtual const Solid* polyhedron() const { return nullptr; }
  [[nodiscard]] virtual const cad::Solid* cad_solid() const { return nullptr; }
  [[nodiscard]] virtual const cad::CsgTree* tree() const { return nullptr; }

  /// With each point `p` at `factor * p + shift`, and its lengths said to be in `unit`.
  [[nodiscard]] virtual Part placed(double factor, const Vec3& shift, Unit unit) const = 0;
  /// A tree is asked for only if there is one.
  [[nodiscard]] virtual std::string format(PartFormat format, const std::string& name) const = 0;
  [[nodiscard]] virtual Drawing project_like(const Drawing& pattern, TangentEdges tangent_edges,
                                             const Budget& budget) const = 0;
  [[nodiscard]] virtual std::vector<Mismatch> check(const Drawing& drawing,
                                                    const Budget& budget) const = 0;
};

/// The surfaces that cad::propose_surfaces() gives with these options.
struct Pool {
  double slack = 1;
  bool sweeps = false;
  bool fillets = false;

  [[nodiscard]] bool has_free_forms() const { return sweeps || fillets; }
  auto operator<=>(const Pool&) const = default;
};

/// What differs between the curved attempts at one reading.
struct CurvedSettings {
  Pool pool;
  bool is_retry = false;  ///< Whether the surfaces are scored, and may be narrowed and refitted.
  /// Whether it takes finer blocks instead, for a feature that is about as thin as the tolerance.
  bool is_finer = false;

  auto operator<=>(const CurvedSettings&) const = default;
};

/// The attempts at one reading that need the kernel, and the work that they share. Each throws what
/// its stages throw, and gives null if what is known by then shows that it is of no use.
class Workbench {
public:
  enum class Axis { none, implied, drawn };

  virtual ~Workbench() = default;

  /// Whether the views have a main axis, and whether a centre line or a section shows it.
  [[nodiscard]] virtual Axis axis() = 0;
  /// From several views, a part that leaves lines out has no solid, and those lines as its faults.
  [[nodiscard]] virtual std::unique_ptr<SolidList> turned() = 0;
  /// \throws OutOfEffort, too.
  [[nodiscard]] virtual std::unique_ptr<SolidList> curved(const CurvedSettings& settings) = 0;
  /// Whether the last of those had a solid but for the types of the lines, as a mirror image has.
  [[nodiscard]] virtual bool may_be_mirrored() const = 0;
  /// Whether the views have a curve that is neither a line nor an arc.
  [[nodiscard]] virtual bool has_rough_curves() = 0;
  /// The curved route on cells, which it always takes for views that show less.
  [[nodiscard]] virtual std::unique_ptr<SolidList> on_cells() = 0;
  /// The share of the drawn stretches that no curve of the first curved attempt could give.
  [[nodiscard]] virtual double unreached_share() = 0;
  /// The solid that needs the fewest corrections, on the curved or the turned route.
  [[nodiscard]] virtual std::unique_ptr<SolidList> closest(Route route) = 0;
  /// How many cells have been searched so far.
  [[nodiscard]] virtual std::size_t work() const = 0;
};

}  // namespace wm::detail

namespace wm {

class Kernel {
public:
  virtual ~Kernel() = default;

  [[nodiscard]] virtual Part adopt(const Solid& solid) const = 0;
  /// The solid in a file of PartFormat::step or PartFormat::csg.
  [[nodiscard]] virtual PartFile parse(std::string_view bytes, PartFormat format,
                                       const std::string& file, const Budget& budget) const = 0;
  /// The arguments must outlive the result; the first two also the lists that it gives.
  [[nodiscard]] virtual std::unique_ptr<detail::Workbench> open(const io::Reading& reading,
                                                                const SolveOptions& options,
                                                                detail::Effort& effort) const = 0;
};

}  // namespace wm

namespace wm::detail {

/// What `source` gives or, if it is empty, the kernel that the program is linked with. May be null.
[[nodiscard]] const Kernel* find_kernel(const KernelSource& source, const std::string& purpose);

/// The error for a `purpose` that needs the kernel, when there is none.
[[nodiscard]] UnsupportedError no_kernel_for(const std::string& purpose);

}  // namespace wm::detail
