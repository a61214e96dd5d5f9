#include "wm/io/model_file.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <cstdint>
#include <random>
#include <set>

#include "support/fixtures.hpp"
#include "support/shapes.hpp"
#include "wm/part.hpp"

namespace wm::io {
namespace {

using test::operator+;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::array mesh_formats{ModelFormat::obj, ModelFormat::stl, ModelFormat::off};

// An L of area 3, raised by 1. Its ends are not convex from the corner that they start at.
constexpr std::string_view ell_points =
    "2 0 0\n2 1 0\n1 1 0\n1 2 0\n0 2 0\n0 0 0\n2 0 1\n2 1 1\n1 1 1\n1 2 1\n0 2 1\n0 0 1\n";
constexpr std::string_view ell_off_faces =
    "6 0 5 4 3 2 1\n6 6 7 8 9 10 11 255 0 0\n4 0 1 7 6\n4 1 2 8 7\n4 2 3 9 8\n4 3 4 10 9\n"
    "4 4 5 11 10\n4 5 0 6 11\n";

std::string binary_stl(const Mesh& mesh, std::string header) {
  header.resize(80, ' ');
  const auto append = [&](std::uint32_t word) {
    for (int shift = 0; shift < 32; shift += 8) header += static_cast<char>(word >> shift);
  };
  append(mesh.triangles.size());
  for (const auto& triangle : mesh.triangles) {
    header.append(12, '\0');
    for (const VertexId corner : triangle) {
      for (const double x : mesh.vertices[corner]) {
        append(std::bit_cast<std::uint32_t>(static_cast<float>(x)));
      }
    }
    header.append(2, '\0');
  }
  return header;
}

TEST(ModelFile, MeshesReadBackToTheLastBit) {
  const Mesh mesh = test::box_mesh({0.1, -1.0 / 3, 1e-9}, {1e6 + 0.7, std::numbers::pi, 2});
  for (const ModelFormat format : mesh_formats) {
    const Mesh read = parse_mesh(format_mesh(mesh, format), format);
    ASSERT_EQ(read.triangles.size(), 12);
    EXPECT_EQ(read.vertices.size(), format == ModelFormat::stl ? 8 : mesh.vertices.size());
    for (std::size_t side = 0; side < 36; ++side) {
      EXPECT_EQ(read.vertices[read.triangles[side / 3][side % 3]],
                mesh.vertices[mesh.triangles[side / 3][side % 3]]);
    }
  }
}

TEST(ModelFile, RandomSolidsSurviveEveryFormat) {
  test::Dice dice(5);
  for (int round = 0; round < 10; ++round) {
    const Solid solid = make_solid(test::random_grid_part(dice, {3, 2, 2}, true));
    for (const ModelFormat format : mesh_formats) {
      EXPECT_TRUE(test::same_shape(parse_solid(format_solid(solid, format), format), solid, 1e-9));
    }
    const std::string json = format_solid(solid, ModelFormat::json);
    EXPECT_EQ(format_solid(parse_solid(json, ModelFormat::json), ModelFormat::json), json);
  }
}

TEST(ModelFile, TheBrepKeepsShellsUnitAndTolerance) {
  Solid solid =
      make_solid(test::box_mesh({0, 0, 0}, {5, 5, 5}) + test::box_mesh({1, 1, 1}, {4, 4, 4}, true) +
                     test::box_mesh({2, 2, 2}, {3, 3, 3}),
                 0.003);
  solid.unit = Unit::inch;
  const test::ScratchFolder folder;
  write_solid(solid, folder.path() / "PART.JSON");
  const Solid read = read_solid(folder.path() / "PART.JSON");
  EXPECT_EQ(read.unit, Unit::inch);
  EXPECT_EQ(read.tolerance, 0.003);
  EXPECT_DOUBLE_EQ(read.volume(), 125 - 27 + 1);
  ASSERT_EQ(read.shells.size(), 3);
  EXPECT_TRUE(read.shells[1].cavity);
  EXPECT_EQ(read.shells[2].piece, 1);
}

TEST(ModelFile, ReleasedSamplesStillRead) {
  for (const std::string extension : {"obj", "stl", "binary.stl", "off", "json"}) {
    const Solid solid = read_solid(test::fixture("formats/solid." + extension));
    EXPECT_DOUBLE_EQ(solid.volume(), 4) << extension;
    EXPECT_EQ(solid.faces.size(), 9) << extension;
  }
}

TEST(ModelFile, ReadsObjAsModellersWriteIt) {
  const Solid solid = parse_solid(
      "\xEF\xBB\xBF# an L\r\nmtllib l.mtl\r\no L\r\n"
      "v 2 0 0 1\r\nv\t2 1 0\r\nv 1 1 0 0.5 0.5 0.5\r\nv 1 2 0\r\nv 0 2 0\r\nv 0 0 0 # origin\r\n"
      "f -6 -1 -2 -3 -4 -5\r\n"
      "v 2 0 1\r\nv 2 1 1\r\nv 1 1 1\r\nv 1 2 1\r\nv 0 2 +1\r\nv 0 0 1e0\r\nvn 0 0 1\r\nvt 0 0\r\n"
      "s off\r\nf 7//1 8//1 9//1 \\\r\n 10/1/1 11/1\\\r\n12\r\nl 1 2\r\n"
      "f 1 2 8 7\r\nf 2 3 9 8\r\nf 3 4 10 9\r\nf 4 5 11 10\r\nf 5 6 12 11\r\nf 6 1 7 12",
      ModelFormat::obj);
  EXPECT_DOUBLE_EQ(solid.volume(), 3);
  EXPECT_DOUBLE_EQ(solid.area(), 14);
  EXPECT_EQ(solid.faces.size(), 8);
}

TEST(ModelFile, ReadsOffWithPolygonsAndColours) {
  for (const std::string head : {"OFF\n# an L\n12 8 18\n\n", "COFF 12 8 0\n", "OFF12 8 0\n"}) {
    const std::string text = head + std::string(ell_points) + std::string(ell_off_faces);
    EXPECT_DOUBLE_EQ(parse_solid(text, ModelFormat::off).area(), 14) << head;
  }
}

TEST(ModelFile, ReadsBinaryStlWhateverItsHeaderSays) {
  for (const char* header : {"solid part", "made by a scanner", ""}) {
    const std::string bytes = binary_stl(test::box_mesh({0, 0, 0}, {1, 2, 3.5}), header);
    EXPECT_DOUBLE_EQ(parse_solid(bytes, ModelFormat::stl).volume(), 7);
    EXPECT_THAT([&] { return parse_mesh(bytes.substr(0, 300), ModelFormat::stl, "cut.stl"); },
                ThrowsMessage<InputError>(
                    "cut.stl: byte 80: the header announces 12 facets, but the file holds 4"));
  }
}

void add_box_to(Mesh& mesh, const Box3& box) {
  for (int side = 0; side < 6; ++side) {
    std::vector<VertexId> corners;
    for (const auto& [a, b] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) {
      const int axis = side / 2;
      corners.push_back(mesh.vertices.add(box.corner(static_cast<Box3::CornerType>(
          side % 2 << axis | a << (axis + 1) % 3 | b << (axis + 2) % 3))));
    }
    if (side % 2 == 0) std::ranges::reverse(corners);
    mesh.triangles.insert(mesh.triangles.end(), {{corners[0], corners[1], corners[2]},
                                                 {corners[0], corners[2], corners[3]}});
  }
}

PartFile part_in_stl(const std::string& bytes) {
  const test::ScratchFolder folder;
  return read_part(folder.write("a.stl", bytes));
}

TEST(ModelFile, BodiesThatOverlapOrTouchAreUnited) {
  std::mt19937 random(3);
  for (int round = 0; round < 25; ++round) {
    Mesh mesh;
    std::set<int> cells;
    for (int body = 0; body < 3; ++body) {
      Box3 box;
      for (const int axis : {0, 1, 2}) {
        box.min()[axis] = static_cast<double>(random() % 3);
        box.max()[axis] = box.min()[axis] + 1 + static_cast<double>(random() % 2);
      }
      add_box_to(mesh, box);
      for (int cell = 0; cell < 64; ++cell) {
        if (box.contains(Vec3((cell & 3) + 0.5, (cell >> 2 & 3) + 0.5, (cell >> 4) + 0.5)))
          cells.insert(cell);
      }
    }
    double area = 0;
    for (const int cell : cells) {
      for (const int step : {1, 4, 16})
        area += cell / step % 4 < 3 && cells.contains(cell + step) ? 0 : 2;
    }
    if (round % 2 == 1) {
      for (Vec3& point : mesh.vertices) point = Eigen::AngleAxisd(round, Vec3(1, 2, 2) / 3) * point;
    }
    const Solid solid = parse_solid(format_mesh(mesh, ModelFormat::obj), ModelFormat::obj);
    EXPECT_NEAR(solid.volume(), static_cast<double>(cells.size()), 1e-6) << round;
    EXPECT_NEAR(solid.area(), area, 1e-6) << round;
  }
}

TEST(ModelFile, HarmlessFaultsOfAMeshAreMendedWithANote) {
  Mesh box;
  add_box_to(box, Box3(Vec3::Zero(), Vec3(1, 2, 3)));
  Mesh reversed = box;
  std::ranges::reverse(reversed.triangles[0]);
  Mesh doubled = box;
  doubled.triangles.push_back(box.triangles[3]);
  Mesh stray = box;
  stray.triangles.push_back(
      {box.triangles[0][0], box.triangles[0][1], stray.vertices.add(Vec3(-5, 1, 1))});
  for (const auto& [bytes, note] : std::vector<std::pair<std::string, std::string>>{
           {binary_stl(reversed, ""), "Turned 1 facet"},
           {binary_stl(doubled, ""), "1 doubled facet"},
           {binary_stl(stray, ""), "1 facet outside"},
           {binary_stl(box, "") + std::string(100, '\0'), "Ignored 100 bytes"}}) {
    const PartFile file = part_in_stl(bytes);
    EXPECT_NEAR(file.part.volume(), 6, 1e-9) << note;
    EXPECT_THAT(file.notes, testing::ElementsAre(HasSubstr(note)));
  }
  add_box_to(box, Box3(Vec3(5, 0, 0), Vec3(6, 1, 1)));
  box.triangles.pop_back();
  EXPECT_THAT([&] { (void)part_in_stl(binary_stl(box, "")); },
              ThrowsMessage<InputError>(HasSubstr("open here")));
}

TEST(ModelFile, ReadsSeveralSolidsInOneStl) {
  const std::string text = format_mesh(test::box_mesh({0, 0, 0}, {1, 1, 1}), ModelFormat::stl) +
                           format_mesh(test::box_mesh({2, 0, 0}, {4, 1, 1}), ModelFormat::stl);
  EXPECT_DOUBLE_EQ(parse_solid(text, ModelFormat::stl).volume(), 3);
}

TEST(ModelFile, FaultsAreNamedWithTheirPlace) {
  struct Case {
    ModelFormat format;
    std::string text;
    std::string message;
  };
  const std::string three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
  const std::string facet = "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n";
  const std::vector<Case> cases{
      {ModelFormat::obj, " \n", "the file is empty"},
      {ModelFormat::obj, three, "the file has no faces"},
      {ModelFormat::obj, "v 0 0\n", "line 1: expected a coordinate, found nothing"},
      {ModelFormat::obj, "\nv 0,5 0 0\n", "line 2: expected a coordinate, found \"0,5\""},
      {ModelFormat::obj, "v 0 nan 0\n", "line 1: a coordinate is not finite"},
      {ModelFormat::obj, three + "f 0 1 2\n", "line 4: there is no vertex 0"},
      {ModelFormat::obj, three + "f 1 2 4\n", "line 4: there is no vertex 4"},
      {ModelFormat::obj, three + "f 1 2 -4\n", "line 4: there is no vertex -4"},
      {ModelFormat::obj, three + "f 1 2 3x\n", "line 4: expected a vertex number"},
      {ModelFormat::obj, three + "f 1 2\n", "line 4: a face needs at least three corners"},
      {ModelFormat::obj, three + "v 3 2 0\nf 1 2 3 4\n", "line 5: the face cannot be divided"},
      {ModelFormat::obj, three + "surf 0 1 0 1 1 2 3\n", "line 4: free-form surfaces"},
      {ModelFormat::off, "ply\n", "line 1: expected the keyword OFF"},
      {ModelFormat::off, "4OFF\n", "line 1: only three-dimensional OFF"},
      {ModelFormat::off, "OFF\n999999999999 1 0\n0 0 0\n", "line 3: the file ends too early"},
      {ModelFormat::off, "OFF\n1 1 0\n0 0 0\n3 0 0 1\n", "line 4: there is no vertex 1"},
      {ModelFormat::off, "OFF\n1 0 0\n0 0 0\n3 0 0 0\n", "line 4: the file goes on after"},
      {ModelFormat::stl, facet, "line 5: the file ends too early: expected \"vertex\""},
      {ModelFormat::stl, facet + "endloop\n", R"(line 6: expected "vertex", found "endloop")"},
      {ModelFormat::stl, facet + "vertex 0 1 0\nendloop\nendfacet\n", "line 8: the file ends"},
      {ModelFormat::json, R"({"version": 1, "views": []})", "this is not a solid"},
      {ModelFormat::json, R"({"format": "wm-solid", "version": 2})", "version: version 2 needs"},
  };
  for (const Case& item : cases) {
    EXPECT_THAT([&] { return parse_solid(item.text, item.format, "part"); },
                ThrowsMessage<InputError>(HasSubstr("part: " + item.message)));
  }
}

TEST(ModelFile, AnOpenBoundaryIsNoSolid) {
  Mesh mesh = test::box_mesh({0, 0, 0}, {1, 1, 1});
  Solid solid = make_solid(mesh);
  mesh.triangles.pop_back();
  EXPECT_THAT(
      [&] { return parse_solid(format_mesh(mesh, ModelFormat::off), ModelFormat::off, "a"); },
      ThrowsMessage<InputError>(testing::StartsWith("a: ")));
  solid.faces[FaceId{2}].loops[0].pop_back();
  const std::string json = format_solid(solid, ModelFormat::json);
  EXPECT_THAT([&] { return parse_solid(json, ModelFormat::json, "a"); },
              ThrowsMessage<InputError>("a: faces[2]: a loop is not closed"));
}

TEST(ModelFile, APolygonPastTheLimitIsRefused) {
  std::string text = "v 0 0 0\nf";
  for (int i = 0; i <= 100'000; ++i) text += " 1";
  EXPECT_THROW((void)parse_mesh(text, ModelFormat::obj), UnsupportedError);
}

TEST(ModelFile, TheExtensionMustNameAFormat) {
  const test::ScratchFolder folder;
  const Mesh mesh = test::box_mesh({0, 0, 0}, {1, 1, 1});
  EXPECT_THROW(write_mesh(mesh, folder.path() / "a.ply"), OutputError);
  EXPECT_THROW(write_mesh(mesh, folder.path() / "a.json"), OutputError);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_THROW((void)read_mesh(folder.write("a.ply", "ply")), UnsupportedError);
}

}  // namespace
}  // namespace wm::io
