#include "wm/search/natural.hpp"

#include <gtest/gtest.h>

#include "wm/error.hpp"

namespace wm::test {
namespace {

using search::Natural;

TEST(Natural, CarriesPastSixtyFourBits) {
  const Natural most = ~std::uint64_t{0};
  EXPECT_EQ(most.to_uint64(), ~std::uint64_t{0});
  EXPECT_EQ((most + 1).to_uint64(), std::nullopt);
  EXPECT_EQ((most + 1).to_string(), "18446744073709551616");
  EXPECT_EQ((most * most).to_string(), "340282366920938463426481119284349108225");
  EXPECT_EQ(most * most + most + most + 1, (most + 1) * (most + 1));
  EXPECT_EQ(most * most * 0, Natural{});
  EXPECT_LT(most, most + 1);
  EXPECT_LT(most * 3, most * 4);
}

TEST(Natural, PrintsInnerZerosAndDividesBack) {
  Natural power = 1;
  for (int i = 0; i < 50; ++i) power *= 10;
  power += 7;
  EXPECT_EQ(power.to_string(), "1" + std::string(49, '0') + "7");
  EXPECT_EQ(power.divide(100'000), 7U);
  for (int i = 0; i < 9; ++i) EXPECT_EQ(power.divide(100'000), 0U);
  EXPECT_EQ(power, 1U);
  EXPECT_THROW(power.divide(0), InputError);
}

}  // namespace
}  // namespace wm::test
