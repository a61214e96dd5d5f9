// Links only if wm::header_only brings the definitions with it.

#include <wm/drawing.hpp>

int main() {
  return wm::standard_frame("top")->toward_viewer().z() == 1 ? 0 : 1;
}
