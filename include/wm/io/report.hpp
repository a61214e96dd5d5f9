#pragma once
/// \file
/// One HTML page that shows a reconstruction and works offline. See docs/report.md.
///
/// \code
/// wm::io::Report report{.title = "bracket.dxf", .sheet_svg = svg, .count = "2"};
/// wm::io::add_solutions(report, stages, assignments);
/// wm::io::add_stages(report, stages);
/// wm::io::write_report(report, "bracket.html");
/// \endcode

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "wm/assumption.hpp"
#include "wm/budget.hpp"
#include "wm/correction.hpp"
#include "wm/diagnosis.hpp"
#include "wm/io/reading.hpp"
#include "wm/mesh.hpp"
#include "wm/stages.hpp"

namespace wm::io {

/// Something to draw in space. Curved surfaces come as triangles, and curves as polylines.
struct Figure {
  Mesh mesh;                             ///< Shaded smoothly within each of Mesh::faces.
  std::vector<std::vector<Vec3>> lines;  ///< Polylines.
  std::vector<Vec3> points;              ///< Dots.
};

/// What the page shows. Every part may be left empty, and every string is shown as plain text.
struct Report {
  /// One solid of the gallery.
  struct Solution {
    Figure figure;          ///< Its surface and its edges.
    double volume = 0;      ///< In the cube of Report::unit.
    double area = 0;        ///< In the square of Report::unit.
    std::size_t faces = 0;  ///< How many faces it has.
    std::string remark;     ///< Such as `2 pieces, touches itself`.
    /// Its material that the first solution lacks. For the first: that any other lacks.
    Figure extra;
    /// The first solution's material that it lacks. For the first: any other's.
    Figure missing;
    /// Its solid blocks. Block `b` is figure `b - 1` of the layer with Layer::Role::blocks.
    std::vector<BlockId> blocks;
    std::vector<Assumption> assumptions;  ///< What it has that no view shows; marked on it.
  };

  /// Things of one kind in the picture of a stage. The reader can switch each layer off.
  struct Layer {
    /// What the things are, which decides how they look.
    enum class Role {
      drawing,    ///< Lines of a view, placed in space.
      context,    ///< Faint: only there to show where the rest lies.
      certain,    ///< Part of every solution.
      candidate,  ///< Perhaps part of a solution.
      ghost,      ///< Ruled out.
      cutting,    ///< Added to divide other things.
      faces,      ///< Translucent, each figure in its own colour.
      blocks,     ///< Opaque, each figure in its own colour, and pulled apart.
    };
    std::string label;            ///< A plural, such as `cutting edges`.
    std::size_t count = 0;        ///< How many there are. Not shown for the first two roles.
    Role role = Role::candidate;  ///< How they look.
    std::vector<Figure> figures;  ///< The things; none if they are too many to draw.
  };

  /// One stage of the method.
  struct Stage {
    std::string title;          ///< A word or two.
    std::string explanation;    ///< A few sentences for a newcomer.
    std::vector<Layer> layers;  ///< Its picture.
  };

  /// A feature of a turned part.
  struct Feature {
    std::string name;        ///< Such as `blind bore`.
    std::string dimensions;  ///< Such as `diameter 8, depth 20`.
    Figure figure;           ///< The material that it removes.
  };

  /// One volume that is removed from the stock.
  struct Step {
    Vec3 direction = Vec3::UnitZ();  ///< From the part towards the tool.
    double depth = 0;                ///< How deep the cut is.
    double volume = 0;               ///< How much it removes.
    Figure figure;                   ///< What it removes.
    std::string description;         ///< A phrase for the list of steps.
  };

  /// How to make a part from stock.
  struct Machining {
    Figure part;                    ///< What is to be made.
    Figure stock;                   ///< The block before the first step. Empty if there is no plan.
    double stock_volume = 0;        ///< Its volume.
    std::vector<Step> steps;        ///< In order.
    Figure unreachable;             ///< Material that no step removes.
    double unreachable_volume = 0;  ///< Its volume.
  };

  std::string title;               ///< Usually the name of the input file.
  std::string sheet_svg;           ///< The sheet as it was understood, with any faults marked.
  std::vector<std::string> notes;  ///< Sentences on what was guessed, assumed or set aside.
  std::vector<Fault> faults;       ///< Why there is no solution.
  Unit unit = Unit::unknown;       ///< Of every length.

  std::string count;           ///< How many solutions exist, in decimal; empty if not known.
  bool count_is_exact = true;  ///< Otherwise `count` is a lower bound.
  /// Status::complete if `solutions` holds them all, and otherwise why it does not.
  Status status = Status::unfinished;
  /// What the count and the list are limited to, such as `connected solids`. Empty for all solids.
  std::string scope;
  /// Whether the solutions leave out some of what is drawn, as a turned part may; `notes` say what.
  bool omits_lines = false;
  std::string order;  ///< How the list is ordered, such as `most plausible first`.

  std::vector<Solution> solutions;  ///< The gallery.
  std::vector<Stage> stages;        ///< The method, stage by stage.
  std::vector<Feature> features;    ///< Of a turned part.
  Machining machining;              ///< Stock removal.

  /// If there are any, `solutions` holds closest solids, and these are what the first one needs.
  std::vector<Correction> corrections;
  std::string further_view;                ///< A sentence on how to tell the solutions apart.
  std::vector<std::string> warnings;       ///< Sentences on what may make the result wrong.
  std::vector<Measurement> measurements;   ///< The dimensions that were read.
  std::vector<ScrewThread> screw_threads;  ///< The threads that are drawn by convention.
  std::string failure;  ///< If the work ended in an error: which step failed, and why.
  std::string remedy;   ///< If there is no solid: what might help.
  /// For each block, as from search::block_shares(). The page colours the blocks by them.
  std::vector<double> block_shares;
};

/// Fills the gallery with the solids of `assignments`, and the places where they differ. If they
/// are more than a page can hold, it takes the first ones, and records the total in Report::count
/// and Report::status; so set those first.
/// \throws InputError if the assignments do not belong to the stages.
void add_solutions(Report& report, const Stages& stages, std::span<const Assignment> assignments);

/// Adds the skeleton, the wireframe, the faces and the blocks, each with its explanation.
void add_stages(Report& report, const Stages& stages);

/// The page. It stays small enough to use: what would make it too large is left out, and the page
/// says so.
/// \throws UnsupportedError if wm was built without three.js.
[[nodiscard]] std::string format_report(const Report& report);

/// Writes format_report() atomically.
/// \throws OutputError if the file cannot be written.
void write_report(const Report& report, const std::filesystem::path& path);

}  // namespace wm::io
