Creator "a test"
graph [
  directed 0 # a comment
  node [ id 0 label "Zo&#235;" graphics [ x 1.5 y -2 ] ]
  node [ id 1 label "b &quot;c&quot;" ]
  node [ id 7 name "d" ]
  edge [ source 0 target 1 weight 2.5 value 3 ]
  edge [ source 7 target 1 weight 1.E-3 ]
]
