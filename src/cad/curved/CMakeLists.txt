target_sources(wm_cad PRIVATE
  attempts.cpp blocks.cpp boundary.cpp brep.cpp carrier.cpp check.cpp contacts.cpp crossings.cpp
  end_curves.cpp facets.cpp marching.cpp marks.cpp network.cpp outline.cpp patch.cpp problem.cpp
  projection.cpp proposals.cpp reconstruct.cpp rings.cpp sketch.cpp slopes.cpp stretches.cpp
  sweeps.cpp track.cpp wireframe.cpp)
