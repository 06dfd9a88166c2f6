package result

// The files of a survey's folder that others read.
const (
	SurveyFile         = "survey.csv"
	SurveyTopologyFile = "topology.yaml"
)
