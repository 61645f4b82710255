# run: attractor
# size: 720,540
# caption: The way from the start towards the attractor.
{{include series.inc}}
