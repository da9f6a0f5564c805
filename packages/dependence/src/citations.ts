export const CITATIONS = {
  mic: 'Reshef et al., "Detecting Novel Associations in Large Data Sets", 2011',
  mice: 'Reshef et al., "Measuring Dependence Powerfully and Equitably", 2016',
  privateMic: 'Lazarsfeld, Johnson and Adeniran, "Differentially Private Maximal Information Coefficients", 2022',
  uic: 'Mousavi and Baraniuk, "Uniform Partitioning of Data Grid for Association Detection", 2022',
};
