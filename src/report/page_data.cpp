#include "report/page_data.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "report/verdict.hpp"

namespace wm::io::detail {
namespace {

// A weight counts triangles, line segments and dots. Each takes about 35 bytes of the page.
constexpr std::size_t most_gallery_solutions = 200;
constexpr std::size_t gallery_weight = 200'000;
constexpr std::size_t picture_weight = 100'000;
constexpr std::size_t most_sheet_bytes = std::size_t{8} << 20;

// Coordinates become whole numbers up to this, about the middle of everything that is drawn.
// A part far from the origin would otherwise lose its shape in the browser's single precision.
constexpr double page_grid = 100'000;

// The data is put together as text, since most of it is long lists of whole numbers.

std::string quoted_text(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string number_text(double value) {
  return std::isfinite(value) ? exact(value) : "null";
}

template <class Items, class Format>
std::string list_text(const Items& items, const Format& format) {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() > 1 ? ", " : "").append(format(item));
  return text + ']';
}

std::string object_text(std::initializer_list<std::pair<std::string_view, std::string>> members) {
  std::string text = "{";
  for (const auto& [key, value] : members) {
    text.append(text.size() > 1 ? ", \"" : "\"").append(key).append("\": ").append(value);
  }
  return text + '}';
}

std::size_t weight_of(const Figure& figure) {
  std::size_t weight = figure.mesh.triangles.size() + figure.points.size();
  for (const auto& line : figure.lines) weight += std::max<std::size_t>(line.size(), 1) - 1;
  return weight;
}

void extend_box(Box3& box, const Figure& figure) {
  for (const Vec3& point : figure.mesh.vertices) box.extend(point);
  for (const Vec3& point : figure.points) box.extend(point);
  for (const auto& line : figure.lines) {
    for (const Vec3& point : line) box.extend(point);
  }
}

Box3 box_of_report(const Report& report) {
  Box3 box;
  for (const auto& solution : report.solutions) extend_box(box, solution.figure);
  for (const auto& stage : report.stages) {
    for (const auto& layer : stage.layers) {
      for (const Figure& figure : layer.figures) extend_box(box, figure);
    }
  }
  extend_box(box, report.machining.stock);
  for (const auto& feature : report.features) extend_box(box, feature.figure);
  return box;
}

// Writes figures until their weight reaches a limit, and `null` for those that do not fit.
class FigureWriter {
public:
  FigureWriter(const Box3& box, std::size_t room) : room_(room) {
    if (box.isEmpty() || box.diagonal().isZero(0)) return;
    centre_ = box.center();
    scale_ = 2 * page_grid / box.diagonal().norm();
  }

  std::string one(const Figure& figure) { return take(weight_of(figure)) ? json(figure) : "null"; }

  std::string all(const std::vector<Figure>& figures) {
    std::size_t weight = 0;
    for (const Figure& figure : figures) weight += weight_of(figure);
    if (!take(weight)) return "null";
    return list_text(figures, [&](const Figure& figure) { return json(figure); });
  }

private:
  bool take(std::size_t weight) {
    if (weight > room_) return false;
    room_ -= weight;
    return true;
  }

  static void append(std::string& list, long long number) {
    list.append(list.empty() ? "" : ",").append(std::to_string(number));
  }

  void append(std::string& list, const Vec3& point) const {
    for (const double value : Vec3((point - centre_) * scale_)) append(list, std::llround(value));
  }

  // Faces share no vertices here, so that the shading is smooth within each and sharp between.
  [[nodiscard]] std::string json(const Figure& figure) const {
    std::string vertices;
    std::string triangles;
    const Mesh& mesh = figure.mesh;
    std::map<std::pair<std::size_t, VertexId>, long long> numbers;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
      const std::size_t face = i < mesh.faces.size() ? mesh.faces[i].index() : i;
      for (const VertexId corner : mesh.triangles[i]) {
        if (!mesh.vertices.contains(corner)) {
          throw InputError("", "report", "a triangle names a vertex that its mesh lacks");
        }
        const auto [number, is_new] = numbers.try_emplace({face, corner}, numbers.size());
        if (is_new) append(vertices, mesh.vertices[corner]);
        append(triangles, number->second);
      }
    }
    std::string segments;
    for (const auto& line : figure.lines) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        append(segments, line[i - 1]);
        append(segments, line[i]);
      }
    }
    std::string points;
    for (const Vec3& point : figure.points) append(points, point);
    return object_text({{"vertices", '[' + vertices + ']'},
                        {"triangles", '[' + triangles + ']'},
                        {"segments", '[' + segments + ']'},
                        {"points", '[' + points + ']'}});
  }

  Vec3 centre_ = Vec3::Zero();
  double scale_ = 1;
  std::size_t room_;
};

std::string json_of_gallery(std::span<const Report::Solution> solutions, const Box3& box) {
  FigureWriter figures(box, 2 * gallery_weight);  // Only a first solution can go past the weight.
  const auto block = [](BlockId id) { return std::to_string(id.index()); };
  const auto assumption = [&](const Assumption& item) {
    return object_text(
        {{"message", quoted_text(item.message)}, {"figure", figures.one({.lines = item.paths})}});
  };
  return list_text(solutions, [&](const Report::Solution& solution) {
    return object_text({{"figure", figures.one(solution.figure)},
                        {"extra", figures.one(solution.extra)},
                        {"missing", figures.one(solution.missing)},
                        {"volume", number_text(solution.volume)},
                        {"area", number_text(solution.area)},
                        {"faces", std::to_string(solution.faces)},
                        {"remark", quoted_text(solution.remark)},
                        {"blocks", list_text(solution.blocks, block)},
                        {"assumptions", list_text(solution.assumptions, assumption)}});
  });
}

std::string json_of_report_stage(const Report::Stage& stage, const Box3& box) {
  constexpr std::array roles{"drawing", "context", "certain", "candidate",
                             "ghost",   "cutting", "faces",   "blocks"};
  FigureWriter figures(box, picture_weight);
  const auto layer = [&](const Report::Layer& item) {
    const bool left_out = item.count > 0 && item.figures.empty();
    return object_text({{"label", quoted_text(item.label)},
                        {"count", std::to_string(item.count)},
                        {"role", quoted_text(roles.at(static_cast<std::size_t>(item.role)))},
                        {"figures", left_out ? "null" : figures.all(item.figures)}});
  };
  return object_text({{"title", quoted_text(stage.title)},
                      {"explanation", quoted_text(stage.explanation)},
                      {"layers", list_text(stage.layers, layer)}});
}

std::string json_of_features(const std::vector<Report::Feature>& features, const Box3& box) {
  FigureWriter figures(box, picture_weight);
  return list_text(features, [&](const Report::Feature& feature) {
    return object_text({{"name", quoted_text(feature.name)},
                        {"dimensions", quoted_text(feature.dimensions)},
                        {"figure", figures.one(feature.figure)}});
  });
}

std::string json_of_machining(const Report::Machining& machining, const Box3& box) {
  if (machining.stock.mesh.triangles.empty()) return "null";
  FigureWriter figures(box, gallery_weight);
  const auto step = [&](const Report::Step& item) {
    return object_text({{"direction", list_text(item.direction, number_text)},
                        {"depth", number_text(item.depth)},
                        {"volume", number_text(item.volume)},
                        {"figure", figures.one(item.figure)},
                        {"description", quoted_text(item.description)}});
  };
  return object_text({{"part", figures.one(machining.part)},
                      {"stock", figures.one(machining.stock)},
                      {"stockVolume", number_text(machining.stock_volume)},
                      {"unreachable", figures.one(machining.unreachable)},
                      {"unreachableVolume", number_text(machining.unreachable_volume)},
                      {"steps", list_text(machining.steps, step)}});
}

// In JSON a `<` can stand only within a string, where it has another spelling.
std::string without_markup(const std::string& json) {
  std::string safe;
  safe.reserve(json.size());
  for (const char& c : json) safe += c == '<' ? "\\u003c" : std::string_view(&c, 1);
  return safe;
}

}  // namespace

bool GalleryRoom::admit(const Report::Solution& solution) {
  weight_ += weight_of(solution.figure) + weight_of(solution.extra) + weight_of(solution.missing) +
             solution.blocks.size() / 8;
  return ++count_ == 1 || (count_ <= most_gallery_solutions && weight_ <= gallery_weight);
}

std::string page_data(const Report& report) {
  GalleryRoom room;
  std::size_t shown = 0;
  while (shown < report.solutions.size() && room.admit(report.solutions[shown])) ++shown;
  const Verdict verdict = verdict_of(report, shown);
  const Box3 box = box_of_report(report);
  const auto message = [](const auto& item) { return quoted_text(item.message); };
  const auto stage = [&](const Report::Stage& item) { return json_of_report_stage(item, box); };
  const auto measurement = [](const Measurement& item) {
    return object_text({{"text", quoted_text(item.label.text)},
                        {"stated", number_text(item.stated)},
                        {"drawn", number_text(item.drawn)},
                        {"agrees", item.agrees ? "true" : "false"}});
  };
  const auto thread = [](const ScrewThread& item) {
    return object_text({{"designation", quoted_text(item.designation)},
                        {"internal", item.internal ? "true" : "false"},
                        {"major", number_text(item.major_diameter)},
                        {"minor", number_text(item.minor_diameter)}});
  };
  const bool sheet_fits = report.sheet_svg.size() <= most_sheet_bytes;
  return without_markup(object_text({
      {"title", quoted_text(report.title)},
      {"headline", quoted_text(verdict.headline)},
      {"detail", quoted_text(verdict.detail)},
      {"notes", list_text(report.notes, quoted_text)},
      {"warnings", list_text(report.warnings, quoted_text)},
      {"measurements", list_text(report.measurements, measurement)},
      {"threads", list_text(report.screw_threads, thread)},
      {"remedy", quoted_text(report.remedy)},
      {"faults", list_text(report.faults, message)},
      {"corrections", list_text(report.corrections, message)},
      {"advice", quoted_text(report.further_view)},
      {"unit", report.unit == Unit::unknown ? "null" : quoted_text(symbol(report.unit))},
      {"grid", number_text(page_grid)},
      {"sheet", sheet_fits ? quoted_text(report.sheet_svg) : "null"},
      {"solutions", json_of_gallery(std::span(report.solutions).first(shown), box)},
      {"stages", list_text(report.stages, stage)},
      {"shares", list_text(report.block_shares, number_text)},
      {"features", json_of_features(report.features, box)},
      {"machining", json_of_machining(report.machining, box)},
  }));
}

}  // namespace wm::io::detail
