#include <array>

#include "base/text.hpp"
#include "formats/json.hpp"
#include "kernel/kernel.hpp"
#include "wm/cad/exchange.hpp"
#include "wm/cad/removal.hpp"
#include "wm/detail/core/measure.hpp"

namespace wm::cad {
namespace {

using io::detail::exact;
using io::detail::json_numbers;
using io::detail::json_string;

std::string floor_name(Floor floor) {
  return std::array{"through", "flat", "sloping", "curved"}.at(static_cast<std::size_t>(floor));
}

std::string direction_name(const Vec3& direction) {
  for (int axis = 0; axis < 3; ++axis) {
    if (direction.cwiseAbs() == Vec3::Unit(axis)) {
      return {direction[axis] > 0 ? '+' : '-', "xyz"[axis]};
    }
  }
  return wm::detail::to_text(direction);
}

// Adding zero turns -0 into 0.
std::string vector_json(const Vec3& vector) {
  return json_numbers({vector.x() + 0.0, vector.y() + 0.0, vector.z() + 0.0});
}

// One item to a line, after `indent`; or all on one line if that is empty.
template <class Items, class Format>
std::string list_json(const Items& items, const std::string& indent, const Format& format) {
  const std::string between = indent.empty() ? ", " : ",\n" + indent;
  std::string text;
  for (const auto& item : items) {
    text += text.empty() ? (indent.empty() ? "" : "\n" + indent) : between;
    text += format(item);
  }
  return "[" + text + "]";
}

std::string block_json(const Solid& solid) {
  const Box3 box = solid.bounds();
  return R"({"min": )" + vector_json(box.min()) + R"(, "max": )" + vector_json(box.max()) +
         R"(, "volume": )" + exact(solid.volume()) + "}";
}

std::string contour_json(const Contour& contour) {
  return list_json(contour, "", [](const ContourVertex& vertex) {
    return vector_json({vertex.point.x(), vertex.point.y(), vertex.bulge});
  });
}

std::string step_json(const RemovalStep& step) {
  return R"({"direction": )" + vector_json(step.direction()) + R"(, "u": )" +
         vector_json(step.frame.u) + R"(, "v": )" + vector_json(step.frame.v) +
         ",\n     \"top\": " + exact(step.top + 0.0) + R"(, "bottom": )" +
         exact(step.bottom + 0.0) + R"(, "depth": )" + exact(step.depth()) + R"(, "volume": )" +
         exact(step.volume) + ",\n     \"floor\": " + json_string(floor_name(step.floor)) +
         R"(, "pocket": )" + (step.pocket ? "true" : "false") + R"(, "islands": )" +
         std::to_string(step.islands) +
         ",\n     \"outline\": " + list_json(step.outline, "       ", contour_json) + "}";
}

}  // namespace

std::string describe(const RemovalStep& step) {
  const bool through = step.floor == Floor::through;
  std::string text = "from " + direction_name(step.direction()) + ": ";
  if (through) {
    text += step.pocket ? "through hole" : "through cut";
  } else {
    text += step.pocket ? "pocket" : "open cut";
    text += " with a " + floor_name(step.floor) + " floor";
  }
  if (step.islands > 0) {
    text += (through ? " with " : " and ") + io::detail::counted(step.islands, "island");
  }
  return text + ", depth " + io::detail::rounded(step.depth()) + ", volume " +
         io::detail::rounded(step.volume);
}

std::string format_json(const RemovalPlan& plan) {
  std::string text = "{\n  \"version\": 1,\n";
  if (plan.stock.unit() != Unit::unknown) {
    text += "  \"unit\": " + json_string(symbol(plan.stock.unit())) + ",\n";
  }
  const auto piece_json = [](const TopoDS_Solid& piece) { return block_json(Solid(piece, 0)); };
  return text + "  \"stock\": " + block_json(plan.stock) +
         ",\n  \"directions\": " + list_json(plan.directions, "", vector_json) +
         ",\n  \"steps\": " + list_json(plan.steps, "    ", step_json) + ",\n  \"unreachable\": " +
         list_json(detail::solids_of(plan.unreachable.shape()), "    ", piece_json) + "\n}\n";
}

std::string format_step(const RemovalPlan& plan) {
  std::vector<NamedSolid> solids{{"stock", plan.stock}};
  for (const RemovalStep& step : plan.steps) {
    solids.push_back({"step " + std::to_string(solids.size()), step.solid});
  }
  if (!plan.unreachable.empty()) solids.push_back({"unreachable", plan.unreachable});
  return format_step(solids);
}

}  // namespace wm::cad
