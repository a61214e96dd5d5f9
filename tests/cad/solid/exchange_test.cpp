#include "wm/cad/exchange.hpp"

#include <gmock/gmock.h>

#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <future>
#include <regex>

#include "cad/solid/models.hpp"
#include "formats/cad/session.hpp"
#include "formats/cad/step_bodies.hpp"
#include "support/fixtures.hpp"
#include "wm/io/file.hpp"

namespace wm::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// With a hole and a cavity.
cad::Solid exchange_part(Unit unit = Unit::millimetre) {
  const cad::Solid drilled = without(block({0, 0, 0}, {8, 4, 3}), rod({2, 2, 0}, {2, 2, 3}, 1));
  return {without(drilled, block({5, 1, 1}, {7, 3, 2})).shape(), 1e-6, unit};
}

// The file as another program would read it: converted to millimetres.
template <class Reader>
cad::Solid import_with(const std::filesystem::path& path) {
  const cad::detail::ExchangeSession quiet;
  Reader reader;
  EXPECT_EQ(reader.ReadFile(path.c_str()), IFSelect_RetDone);
  reader.TransferRoots();
  return {reader.OneShape(), 0};
}

TEST(Exchange, FilesStateTheUnitAndKeepTheNumbers) {
  const ScratchFolder folder;
  for (const auto& [unit, millimetres] : {std::pair(Unit::unknown, 1.0),
                                          {Unit::micrometre, 1e-3},
                                          {Unit::centimetre, 10},
                                          {Unit::metre, 1000},
                                          {Unit::inch, 25.4},
                                          {Unit::foot, 304.8}}) {
    SCOPED_TRACE(millimetres);
    const cad::Solid part = exchange_part(unit);
    cad::write_step(part, folder.path() / "part.step");
    cad::write_iges(part, folder.path() / "part.igs");
    EXPECT_THAT(io::read_file(folder.path() / "part.step"), HasSubstr("(8.,4.,3.)"));
    const cad::Solid read = cad::read_step(folder.path() / "part.step");
    EXPECT_EQ(read.unit(), unit == Unit::unknown ? Unit::millimetre : unit);
    EXPECT_NEAR(read.volume(), part.volume(), 1e-8);
    for (const cad::Solid& imported :
         {import_with<STEPControl_Reader>(folder.path() / "part.step"),
          import_with<IGESControl_Reader>(folder.path() / "part.igs")}) {
      EXPECT_TRUE(imported.is_valid());
      EXPECT_EQ(imported.face_count(), 13U);
      EXPECT_NEAR(imported.volume() / std::pow(millimetres, 3), part.volume(), 1e-6);
    }
  }
}

TEST(Exchange, BytesAreTheSameEveryTimeAndOnAnyThread) {
  const auto both = [](Unit unit) {
    return cad::format_step(exchange_part(unit)) + cad::format_iges(exchange_part(unit));
  };
  const std::string first = both(Unit::inch);
  auto other = std::async(std::launch::async, both, Unit::metre);
  EXPECT_EQ(both(Unit::inch), first);
  EXPECT_NE(other.get(), first);
  EXPECT_STREQ(Interface_Static::CVal("write.step.unit"), "MM");
}

TEST(Exchange, NamesStayText) {
  const std::string name = "it's');\n#1=X('\\ @name7 \u00e9\U0001F600\xff";
  const std::string step = cad::format_step(exchange_part(), name);
  EXPECT_THAT(step, HasSubstr(R"(PRODUCT('it\X2\0027\X0\s\X2\0027\X0\); #1=X(\X2\0027\X0\\\ )"
                              R"(@name7 \X2\00E9\X0\\X4\0001F600\X0\\X2\FFFD\X0\')"));
  EXPECT_EQ(cad::parse_step(step).face_count(), 13U);

  std::istringstream iges(cad::format_iges(exchange_part(), name + std::string(200, ';')));
  for (std::string line; std::getline(iges, line);) ASSERT_EQ(line.size(), 80U) << line;
}

TEST(Exchange, SeveralSolidsAreSeveralProducts) {
  std::vector<cad::NamedSolid> solids{{"left", ball({0, 0, 0}, 1)}, {"right", ball({5, 0, 0}, 1)}};
  const std::string step = cad::format_step(solids);
  EXPECT_THAT(step, testing::AllOf(HasSubstr("PRODUCT('left'"), HasSubstr("PRODUCT('right'")));
  EXPECT_EQ(cad::parse_step(step).piece_count(), 2U);
  solids[1].solid = exchange_part(Unit::inch);
  EXPECT_THROW((void)cad::format_step(solids), OutputError);
  EXPECT_THROW((void)cad::format_step(cad::Solid()), OutputError);
  EXPECT_THROW((void)cad::format_iges(cad::Solid()), OutputError);
  EXPECT_THROW(cad::write_step(exchange_part(), "/no/such/folder/part.step"), OutputError);
}

TEST(Exchange, BodiesAreUnitedShellsFilledAndStrayFacesLeftOut) {
  const TopoDS_Shape first = block({0, 0, 0}, {2, 2, 2}).shape();
  const TopoDS_Shape shell = TopExp_Explorer(first, TopAbs_SHELL).Current();
  const TopoDS_Shape face =
      TopExp_Explorer(block({5, 5, 5}, {6, 6, 6}).shape(), TopAbs_FACE).Current();
  const std::vector<std::tuple<std::vector<TopoDS_Shape>, double, std::string>> cases{
      {{first, block({1, 0, 0}, {3, 2, 2}).shape()}, 12, "united"},
      {{first, block({2, 0, 0}, {3, 2, 2}).shape()}, 12, "united"},
      {{shell}, 8, "closed shell"},
      {{first, face}, 8, "1 face outside"}};
  for (const auto& [shapes, volume, note] : cases) {
    const BRep_Builder builder;
    TopoDS_Compound all;
    builder.MakeCompound(all);
    for (const TopoDS_Shape& shape : shapes) builder.Add(all, shape);
    std::vector<std::string> notes;
    const cad::Solid solid =
        cad::detail::guarded("uniting", Budget{}, [&](const cad::detail::Progress& progress) {
          return cad::Solid(cad::detail::united_bodies(all, progress, notes), 0);
        });
    EXPECT_NEAR(solid.volume(), volume, 1e-9) << note;
    EXPECT_EQ(solid.face_count(), 6U) << note;
    EXPECT_THAT(notes, testing::ElementsAre(HasSubstr(note)));
  }
}

TEST(Exchange, DamagedStepIsRefusedQuietlyAndWithItsPlace) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const std::string good = cad::format_step(block({0, 0, 0}, {1, 2, 3}));
  const auto edited = [&](const char* pattern, const char* replacement) {
    return std::regex_replace(good, std::regex(pattern), replacement,
                              std::regex_constants::format_first_only);
  };
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a.step: the file is empty"},
      {"solid cube\n", "line 1: not a STEP file"},
      {"\x1f\x8b\x08", "compressed"},
      {good.substr(0, good.find("#3 = ")), "line 12: the file is cut short"},
      {edited("#3 = ", "#3 = = "), "line 13: "},
      {edited(R"((#22 = VERTEX_POINT\('',)#\d+)", "$1#99999"), "entity #22: "},
      {edited(R"((#23 = CARTESIAN_POINT\('',)[^;]*)", "$1'far')"), "entity #23: "},
      {edited(R"((#20 = ORIENTED_EDGE\('',\*,\*,)#\d+)", "$1#20"), "entity #20: "},
      {edited(R"((CLOSED_SHELL\('',\()#\d+,)", "$1"), "a.step: the "},
      {edited(R"(#15 = MANIFOLD[^;]*;)", ""), "a.step: "}};
  std::vector<std::string> messages;
  for (const auto& [bytes, expected] : cases) {
    try {
      messages.push_back(std::to_string(cad::parse_step(bytes, "a.step").face_count()));
    } catch (const InputError& error) {
      messages.emplace_back(error.what());
    }
  }
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  for (std::size_t i = 0; i < cases.size(); ++i)
    EXPECT_THAT(messages[i], HasSubstr(cases[i].second));
  EXPECT_THAT([] { (void)cad::read_step("missing.step"); },
              ThrowsMessage<InputError>(HasSubstr("missing.step: cannot be read")));
  EXPECT_EQ(cad::parse_step("\xef\xbb\xbf" + std::regex_replace(good, std::regex("\n"), "\r\n"))
                .face_count(),
            6U);
}

}  // namespace
}  // namespace wm::test
