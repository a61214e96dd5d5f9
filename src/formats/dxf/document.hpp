#pragma once
// What a DXF file holds, before its blocks are expanded.

#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dxf/dimension.hpp"
#include "formats/dxf/figure.hpp"
#include "formats/dxf/multiline.hpp"
#include "wm/io/read_options.hpp"

namespace wm::io::detail {

/// An INSERT, or the picture of a DIMENSION.
struct BlockReference {
  std::string block;
  Eigen::Affine3d map = Eigen::Affine3d::Identity();  ///< From the block, less its base point.
  int columns = 1;
  int rows = 1;
  Vec3 column_step = Vec3::Zero();
  Vec3 row_step = Vec3::Zero();
};

/// The colour number that stands for the colour of the layer; 0 is that of the block.
inline constexpr int colour_by_layer = 256;
/// Lineweights are in hundredths of a millimetre, or one of these.
inline constexpr int weight_by_layer = -1;
inline constexpr int weight_by_block = -2;
inline constexpr int default_weight = -3;

/// What the figure of an entity is.
enum class Paint {
  stroke,
  hatch,    ///< The outline of a pattern.
  shade,    ///< The outline of a hatch in one colour, which may mark a cut or only tint a face.
  fill,     ///< The outline of a solid shape, such as an arrowhead.
  wipeout,  ///< The outline of a patch that hides what was drawn before.
};

struct Entity {
  std::string aside;    ///< What it is called, if its type alone sets it aside.
  bool unread = false;  ///< Whether it may show lines that wm cannot read.
  std::string layer;
  std::string linetype;
  int colour = colour_by_layer;
  int weight = weight_by_layer;
  double width = 0;  ///< Of a wide polyline.
  bool on_paper = false;
  bool invisible = false;
  std::string handle;
  std::string source;
  Figure figure;
  Paint paint = Paint::stroke;
  std::vector<PlacedLabel> labels;
  std::vector<BlockReference> references;  ///< At most one.
  std::shared_ptr<const PlacedDimension> dimension;
  std::shared_ptr<const Multiline> multiline;
  std::exception_ptr fault;  ///< An InputError, which matters only if the entity is drawn.
};

struct Layer {
  std::string linetype;
  int colour = 7;
  int weight = default_weight;
  bool frozen = false;
  bool off = false;
};

struct Block {
  Vec3 base = Vec3::Zero();
  std::vector<Entity> entities;
  std::optional<std::string> external_file;
};

/// The boundary of a clipped INSERT, in the coordinates of its block.
struct BlockClip {
  std::vector<Vec3> corners;
};

/// Names are in UTF-8, and the keys of the tables are in lower case.
struct DxfDocument {
  int insunits = 0;
  std::map<std::string, std::vector<double>> patterns;  ///< Of the linetypes.
  std::map<std::string, Layer> layers;
  std::map<std::string, Block> blocks;
  std::map<std::string, MultilineStyle> multiline_styles;
  std::map<std::string, BlockClip> clips;  ///< By the handle of their INSERT.
  std::vector<Entity> entities;            ///< Here and in blocks, in the order of drawing.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

[[nodiscard]] DxfDocument read_document(std::string_view bytes, const std::string& file,
                                        const Limits& limits);

/// Works out what expanding the blocks would make without making it, so that a small file that
/// asks for billions of lines is refused at once.
void check_expansion(const DxfDocument& document, const std::string& file, const Limits& limits);

}  // namespace wm::io::detail
