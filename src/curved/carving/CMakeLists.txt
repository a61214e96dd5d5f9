target_sources(wm_cad PRIVATE
  carve.cpp
  ledger.cpp
  moves.cpp
  prices.cpp
  site.cpp
  stand_ins.cpp)
