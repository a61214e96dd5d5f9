#include "cad/removal/audit.hpp"

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <TopoDS_Shape.hxx>
#include <algorithm>
#include <deque>
#include <gp_Lin.hxx>
#include <random>

namespace wm::test {
namespace {

// Where a line runs inside one of the bodies.
struct Passage {
  double from = 0;
  double to = 0;
  std::size_t body = 0;
};

class Auditor {
public:
  // The bodies are numbered in the order of their removal: steps, rest, solid. Last is the stock.
  Auditor(const cad::RemovalPlan& plan, const cad::Solid& solid)
      : plan_(plan), rest_(plan.steps.size()), slack_(1e-5 * solid.bounds().diagonal().norm()) {
    for (const cad::RemovalStep& step : plan.steps) bodies_.push_back(step.solid);
    bodies_.insert(bodies_.end(), {plan.unreachable, solid, plan.stock});
    for (const cad::Solid& body : bodies_) {
      boxes_.push_back(body.bounds());
      intersectors_.emplace_back().Load(body.shape(), 1e-7);
    }
  }

  std::string run(int lines) {
    double balance = 0;
    for (std::size_t body = 0; body < bodies_.size(); ++body) {
      if (bodies_[body].empty()) continue;
      if (!bodies_[body].is_valid()) return name(body) + " is not valid";
      GProp_GProps properties;
      BRepGProp::VolumePropertiesGK(bodies_[body].shape(), properties, 1e-9, false, true);
      balance += body + 1 == bodies_.size() ? properties.Mass() : -properties.Mass();
    }
    if (const double error = std::abs(balance) / bodies_[rest_ + 1].volume(); error > 1e-6) {
      return "the volumes are off by " + std::to_string(1e6 * error) + " parts in a million";
    }
    for (std::size_t body = 0; body < bodies_.size(); ++body) {
      if (bodies_[body].empty()) continue;
      for (const Vec3& up :
           body < rest_ ? std::vector{plan_.steps[body].direction()} : plan_.directions) {
        for (int line = 0; line < lines; ++line) {
          if (std::string fault = follow(point_in(boxes_[body]), up); !fault.empty()) return fault;
        }
      }
    }
    return {};
  }

private:
  [[nodiscard]] std::string name(std::size_t body) const {
    if (body < rest_) return "step " + std::to_string(body + 1);
    return std::array{"the rest", "the solid", "the stock"}.at(body - rest_);
  }

  Vec3 point_in(const Box3& box) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] = std::uniform_real_distribution(box.min()[axis], box.max()[axis])(random_);
    }
    return point;
  }

  // From the bottom up.
  std::vector<Passage> passages(const Vec3& point, const Vec3& up) {
    const gp_Lin line({point.x(), point.y(), point.z()}, {up.x(), up.y(), up.z()});
    std::vector<Passage> result;
    for (std::size_t body = 0; body < bodies_.size(); ++body) {
      if (bodies_[body].empty()) continue;
      IntCurvesFace_ShapeIntersector& hits = intersectors_[body];
      hits.Perform(line, -1e9, 1e9);
      std::vector<double> places;
      for (int i = 1; i <= hits.NbPnt(); ++i) places.push_back(hits.WParameter(i));
      std::ranges::sort(places);
      for (std::size_t i = 1; i < places.size(); i += 2) {
        if (places[i] - places[i - 1] > slack_) result.push_back({places[i - 1], places[i], body});
      }
    }
    std::ranges::sort(result, {}, &Passage::from);
    return result;
  }

  std::string follow(const Vec3& point, const Vec3& up) {
    std::vector<Passage> line = passages(point, up);
    const auto in_stock = std::ranges::find(line, rest_ + 2, &Passage::body);
    if (in_stock == line.end()) return line.empty() ? "" : name(line[0].body) + " leaves the stock";
    const Passage stock = *in_stock;
    line.erase(in_stock);
    double reached = stock.from;
    for (auto passage = line.begin(); passage != line.end(); ++passage) {
      if (passage->from < reached - 2 * slack_) return name(passage->body) + " overlaps another";
      if (passage->from > reached + 2 * slack_) return "a gap beneath " + name(passage->body);
      reached = passage->to;
      const std::size_t last =
          std::ranges::max_element(passage, line.end(), {}, &Passage::body)->body;
      if (passage->body == rest_ && last == rest_) return "the rest can be reached";
      if (passage->body < rest_ && last > passage->body &&
          plan_.steps[passage->body].direction().isApprox(up)) {
        return name(passage->body) + " is covered by " + name(last);
      }
    }
    return std::abs(reached - stock.to) > 2 * slack_ ? "the stock is not filled to its top" : "";
  }

  const cad::RemovalPlan& plan_;
  std::size_t rest_;
  double slack_;
  std::vector<cad::Solid> bodies_;
  std::vector<Box3> boxes_;
  std::deque<IntCurvesFace_ShapeIntersector> intersectors_;
  std::mt19937 random_{7};
};

}  // namespace

std::string audit(const cad::RemovalPlan& plan, const cad::Solid& solid, int lines_per_step) {
  return Auditor(plan, solid).run(lines_per_step);
}

}  // namespace wm::test
