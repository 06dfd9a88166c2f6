topology: ../../topologies/chain.yaml
