<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="knapsack.lp"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="641"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="102"
   solutionStatusString="integer optimal, tolerance"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="0"
   MIPNodes="0"
   MIPIterations="7"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="1"
   maxSlack="24"/>
 <linearConstraints>
  <constraint name="cap0" index="0" slack="1"/>
  <constraint name="cap1" index="1" slack="24"/>
  <constraint name="cap2" index="2" slack="6"/>
 </linearConstraints>
 <variables>
  <variable name="x0" index="0" value="1"/>
  <variable name="x1" index="1" value="0"/>
  <variable name="x2" index="2" value="0"/>
  <variable name="x3" index="3" value="0"/>
  <variable name="x4" index="4" value="1"/>
  <variable name="x5" index="5" value="1"/>
  <variable name="x6" index="6" value="1"/>
  <variable name="x7" index="7" value="1"/>
  <variable name="x8" index="8" value="1"/>
  <variable name="x9" index="9" value="1"/>
  <variable name="x10" index="10" value="0"/>
  <variable name="x11" index="11" value="1"/>
  <variable name="x12" index="12" value="0"/>
  <variable name="x13" index="13" value="1"/>
  <variable name="x14" index="14" value="0"/>
  <variable name="x15" index="15" value="0"/>
  <variable name="x16" index="16" value="1"/>
  <variable name="x17" index="17" value="0"/>
 </variables>
</CPLEXSolution>
