<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName=""
   objectiveValue="70.987499999999997"
   solutionTypeValue="2"
   solutionTypeString="nonbasic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="barrier"
   primalFeasible="1"
   dualFeasible="1"
   barrierIterations="0"
   writeLevel="1"/>
 <quality
   barEpComp="1e-08"
   maxPrimalInfeas="0"
   maxPrimalResidual="1.4210854715202004e-14"
   maxX="8.0062499999999996"
   maxSlack="7"
   maxCompSlack="0"
   objGap="-0"
   maxDualInfeas="0"
   maxDualResidual="1.1102230246251565e-16"
   maxPi="88"
   maxRedCost="0"/>
 <linearConstraints>
  <constraint name="con_q" index="0" slack="2.1312500000000041" dual="-0"/>
  <constraint name="con_d" index="1" slack="1.1242187499999998" dual="-0"/>
  <constraint name="con_z" index="2" slack="-2" dual="-0"/>
  <constraint name="con_b" index="3" slack="0" dual="-0.050000000000000003"/>
  <constraint name="con_m" index="4" slack="7" dual="0.88749999999999996"/>
  <constraint name="con_a" index="5" slack="-0" dual="-88"/>
 </linearConstraints>
 <variables>
  <variable name="var_q" index="0" value="8.0062499999999996" reducedCost="-0"/>
  <variable name="var_d" index="1" value="-1" reducedCost="-0"/>
  <variable name="var_z" index="2" value="8" reducedCost="-0"/>
 </variables>
</CPLEXSolution>
