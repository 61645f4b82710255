# The column "curve" of a course is its regime: P2, P21, P1, P-, P+.
regime_colour(r) = r == 0 ? 0x009E73 : r == 1 ? 0xE69F00 : r == 2 ? 0xCC79A7 : r == 3 ? 0x777777 : 0
regime_keys = 'keyentry with lines lw 3 lc rgb green title "P_2 interaction", '. \
              'keyentry with lines lw 3 lc rgb orange title "P_{21} migration", '. \
              'keyentry with lines lw 3 lc rgb grey title "P_− departure", '. \
              'keyentry with lines lw 3 lc rgb purple title "P_1 prey alone", '. \
              'keyentry with lines lw 3 lc rgb black title "P_+ arrival"'
lasting_regime_keys = 'keyentry with lines lw 3 lc rgb green title "P_2 interaction", '. \
                      'keyentry with lines lw 3 lc rgb orange title "P_{21} migration", '. \
                      'keyentry with lines lw 3 lc rgb purple title "P_1 prey alone"'
