#pragma once
// One body of code serves two ways. With WM_HEADER_ONLY each header ends by including its
// definitions, the files named *.ipp; otherwise those are compiled once, into wm::wm.

#ifdef WM_HEADER_ONLY
#define WM_INLINE inline
#else
#define WM_INLINE
#endif
