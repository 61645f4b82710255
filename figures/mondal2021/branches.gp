# run: transcritical
# size: 760,340
# caption: All equilibria, and the bifurcation of theorem 6.{{parameter theorem}} at
#   ${{critical|4f}}$, for set III. Solid lines are stable and dashed ones unstable.
{{include branches.inc}}
