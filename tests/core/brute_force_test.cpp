// Every set of cubes on a small grid is drawn by a method that shares nothing with the library.
// The sets that have one drawing must be exactly that drawing's solutions.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "support/shapes.hpp"
#include "wm/projection.hpp"
#include "wm/reconstruct.hpp"

namespace wm::test {
namespace {

using Cell = std::array<int, 3>;

class CubeGrid {
public:
  CubeGrid(const Cell& size, bool hidden_lines) : size_(size), hidden_lines_(hidden_lines) {}

  [[nodiscard]] unsigned set_count() const { return 1U << (size_[0] * size_[1] * size_[2]); }

  // One letter for each unit line of each view: ' ', 'v' for visible or 'h' for hidden.
  [[nodiscard]] std::string letters(unsigned set) const {
    std::string text;
    for_each_line([&](const Sight& sight, int along, const Cell& start) {
      text += letter(set, sight, along, start);
    });
    return text;
  }

  [[nodiscard]] Drawing drawing(const std::string& text) const {
    Drawing result{{view_of("front", {}), view_of("top", {}), view_of("right", {})}};
    std::size_t next = 0;
    for_each_line([&](const Sight& sight, int along, const Cell& start) {
      const char kind = text[next++];
      if (kind == ' ') return;
      View& view = result.views[sight.view];
      const Vec3 from(start[0], start[1], start[2]);
      const Visibility stated = kind == 'h' ? Visibility::hidden : Visibility::visible;
      view.lines.push_back({view.frame.project(from), view.frame.project(from + Vec3::Unit(along)),
                            hidden_lines_ ? stated : Visibility::unstated});
    });
    return result;
  }

  // A cube is filled when the faces above its centre leave the solid once more than they enter it.
  [[nodiscard]] unsigned set_of(const Solid& solid) const {
    const Mesh mesh = triangulate(solid);
    unsigned set = 0;
    for (int bit = 0; (1U << bit) < set_count(); ++bit) {
      const Cell cell{bit % size_[0], bit / size_[0] % size_[1], bit / size_[0] / size_[1]};
      const Vec3 probe(cell[0] + 0.51234, cell[1] + 0.40371, cell[2] + 0.5);
      for (const auto& [i, j, k] : mesh.triangles) {
        const Vec3 a = mesh.vertices[i] - probe, b = mesh.vertices[j] - probe,
                   c = mesh.vertices[k] - probe;
        const double ab = a.cross(b).z(), bc = b.cross(c).z(), ca = c.cross(a).z();
        if (a.z() > 0 && ab * bc > 0 && bc * ca > 0) set ^= 1U << bit;
      }
    }
    return set;
  }

private:
  struct Sight {
    std::size_t view;
    int axis;
    bool from_above;  // Whether the viewer is at the high end of the axis.
  };

  template <class Visit>
  void for_each_line(const Visit& visit) const {
    for (const Sight& sight : {Sight{0, 1, false}, Sight{1, 2, true}, Sight{2, 0, true}}) {
      for (const int along : {(sight.axis + 1) % 3, (sight.axis + 2) % 3}) {
        const int across = 3 - along - sight.axis;
        Cell start{};
        for (start[along] = 0; start[along] < size_[along]; ++start[along]) {
          for (start[across] = 0; start[across] <= size_[across]; ++start[across])
            visit(sight, along, start);
        }
      }
    }
  }

  [[nodiscard]] bool filled(unsigned set, const Cell& cell) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (cell[axis] < 0 || cell[axis] >= size_[axis]) return false;
    }
    return (set >> (cell[0] + size_[0] * (cell[1] + size_[1] * cell[2])) & 1U) != 0;
  }

  // Walks away from the viewer between two columns of cubes.
  [[nodiscard]] char letter(unsigned set, const Sight& sight, int along, Cell cell) const {
    std::array<bool, 2> before{};
    bool covered = false;
    for (int step = 0; step <= size_[sight.axis]; ++step) {
      cell[sight.axis] = sight.from_above ? size_[sight.axis] - 1 - step : step;
      Cell beside = cell;
      --beside[3 - along - sight.axis];
      const std::array<bool, 2> here{filled(set, cell), filled(set, beside)};
      const bool flat = here == before || (here[0] == here[1] && before[0] == before[1]);
      if (!flat) return covered && hidden_lines_ ? 'h' : 'v';
      covered = covered || here[0] || here[1];
      before = here;
    }
    return ' ';
  }

  Cell size_;
  bool hidden_lines_;
};

void expect_exactly_the_brute_force_sets(const Cell& size, bool hidden_lines, int samples) {
  const CubeGrid grid(size, hidden_lines);
  std::map<std::string, std::multiset<unsigned>> sets;
  for (unsigned set = 1; set < grid.set_count(); ++set) sets[grid.letters(set)].insert(set);

  Dice dice(7);
  std::vector<unsigned> ambiguous;
  for (const auto& [letters, alike] : sets) {
    if (alike.size() > 1) ambiguous.push_back(*alike.begin());
  }
  ASSERT_FALSE(ambiguous.empty());
  for (int sample = 0; sample < samples; ++sample) {
    const unsigned source = sample % 2 == 0 ? ambiguous[dice.below(ambiguous.size())]
                                            : 1 + dice.below(grid.set_count() - 1);
    const std::string letters = grid.letters(source);
    std::multiset<unsigned> found;
    for (const Solid& solid : reconstruct(grid.drawing(letters))) found.insert(grid.set_of(solid));
    EXPECT_EQ(found, sets[letters]) << "the drawing of set " << source;
  }
}

TEST(BruteForce, WithoutVisibility) {
  expect_exactly_the_brute_force_sets({2, 2, 2}, false, 15);
  expect_exactly_the_brute_force_sets({3, 2, 2}, false, 15);
}

TEST(BruteForce, WithHiddenLines) {
  expect_exactly_the_brute_force_sets({2, 2, 3}, true, 40);
  expect_exactly_the_brute_force_sets({2, 3, 2}, true, 60);
}

}  // namespace
}  // namespace wm::test
