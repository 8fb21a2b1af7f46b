@testset "every format is saved and loaded" begin
    formats = Any[Calibration => "calibration", Experiment => "experiment", Job => "job",
        LayerNoise => "layer_noise", LearningPlan => "learning_plan", NoiseModel => "noise",
        CalibrationPlan => "plan", Result => "result", Target => "target", Twirl => "twirl"]
    path = tempname()
    # Some of the stored samples have doubts on purpose.
    Base.CoreLogging.with_logger(Base.CoreLogging.NullLogger()) do
        for (type, name) in formats
            stored = Reas.load(type, joinpath(ROOT, "tests", "data", "stored", "$name.json"))
            Reas.save(path, stored)
            @test Reas.to_json(Reas.load(type, path)) == Reas.to_json(stored)
        end
    end
    Reas.save(path, Circuit("qreg q[2]; cx q[0], q[1];"); dialect="braket")
    @test occursin("cnot q[0], q[1];", read(path, String))
    @test_throws "missing" Reas.check_save_path("missing/job.json")
end
